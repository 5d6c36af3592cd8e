#include "trial.hpp"

#include "ingest_stage/ingest_stage.hpp"

namespace arc::test {
namespace {

constexpr const char* trial_manifest = R"({
  "cosmology": {"h": 0.7, "omega_m": 0.3, "omega_b": 0.05, "omega_lambda": 0.7},
  "grid": {"cells": 4, "box_size": "1 cMpc/h"}
})";

}  // namespace

EpochFile Trial::run(const Settings& settings) {
  return run_text(trial_manifest, settings);
}

EpochFile Trial::run_text(const std::string& manifest, const Settings& settings) {
  details_ =
      run_ingest({Manifest::parse(manifest, *this / "manifest.json", settings), {}, *this / "out"})
          .details;
  return epoch(0);
}

std::string Trial::refusal(const Settings& settings) {
  try {
    run(settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was accepted";
}

std::string Trial::warnings(const Settings& settings) const {
  Problems problems;
  const auto survey =
      survey_inputs(Manifest::parse(trial_manifest, *this / "manifest.json", settings), problems);
  problems.reject_if_any();
  std::string joined;
  for (const std::string& warning : survey.warnings) joined += warning + "\n";
  return joined;
}

EpochFile Trial::epoch(int index) const {
  return EpochFile(epoch_path(*this / "out", index));
}

}  // namespace arc::test
