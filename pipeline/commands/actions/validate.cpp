#include "commands/actions/validate.hpp"

#include <unistd.h>

#include <boost/filesystem/operations.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "commands/actions/run_survey.hpp"
#include "commands/run_folders.hpp"
#include "core/constants.hpp"
#include "core/log.hpp"
#include "core/memory.hpp"
#include "reduce_stage/forecast.hpp"

namespace arc {
namespace {

/// Six floats of gas, and one for each of about ten frequency bins.
constexpr double checkpoint_bytes_per_cell = 64;

Path nearest_existing(const Path& folder) {
  Path existing = fs::absolute(folder);
  boost::system::error_code ignored;
  while (!fs::exists(existing, ignored) && existing.has_parent_path()) {
    existing = existing.parent_path();
  }
  return existing;
}

double free_disk(const Path& folder) {
  boost::system::error_code ignored;
  return static_cast<double>(fs::space(nearest_existing(folder), ignored).available);
}

/// One more checkpoint than are kept exists while a new one is written.
double disk_needed(const RunSurvey& run) {
  const Problem& problem = run.plan.problem;
  const OutputForecast outputs = forecast_outputs(run.manifest, run.plan);
  const double checkpoints = run.manifest["checkpoint"]["keep"].number() + 1;
  return run.ingest.disk_bytes + outputs.state_bytes + outputs.reduce_bytes +
         problem.cell_count() * checkpoint_bytes_per_cell * checkpoints;
}

void check_writable(const Path& folder, Problems& problems) {
  const Path existing = nearest_existing(folder);
  if (fs::is_directory(existing) && access(existing.c_str(), W_OK) == 0) return;
  problems.add(
      fmt::format("{}: cannot write in this folder; check the permissions of {}, or choose another",
                  folder.string(), existing.string()));
}

std::string outputs_in_words(const RunPlan& plan) {
  return plan.problem.cosmology ? fmt::format("{}, from a start at z = {:.4g} down to z = {:.4g}",
                                              plan.output_times.size(), plan.problem.start_redshift,
                                              plan.output_redshifts.back())
                                : fmt::format("{}, up to {:.4g} Myr", plan.output_times.size(),
                                              plan.output_times.back() / constants::megayear);
}

void print_validation(const RunSurvey& run, int ranks, double disk_free) {
  const Problem& problem = run.plan.problem;
  fmt::print("{} is valid.\n", run.manifest.file().string());
  fmt::print("  grid     {}^3 cells in {:.4g} {}, {}\n", problem.cells,
             problem.box_size / constants::megaparsec, problem.cosmology ? "cMpc" : "Mpc",
             problem.periodic ? "periodic" : "open");
  fmt::print("  inputs   {} files\n", run.ingest.inputs.size());
  fmt::print("  outputs  {}\n", outputs_in_words(run.plan));
  fmt::print("  memory   per rank on {}: ingest {}, rt {}; this node has {} at hand\n", ranks,
             format_bytes(run.ingest.memory_bytes / ranks), format_bytes(run.rt_memory),
             format_bytes(memory_at_hand()));
  const OutputForecast outputs = forecast_outputs(run.manifest, run.plan);
  fmt::print("  disk     about {}, with {} in rt/ and {} in reduce/; {} is free\n",
             format_bytes(disk_needed(run)), format_bytes(outputs.state_bytes),
             format_bytes(outputs.reduce_bytes), format_bytes(disk_free));
}

void print_validation_as_json(const RunSurvey& run, const Invocation& invocation) {
  const int ranks = invocation.ranks;
  std::vector<std::string> inputs;
  for (const auto* files : {&run.ingest.inputs, &run.plan.tables, &run.manifest.lists()}) {
    for (const Path& file : *files) inputs.push_back(file.string());
  }
  fmt::print("{}", pretty({{"manifest", run.manifest.json()},
                           {"output_dir", RunFolders(run.manifest, invocation).output.string()},
                           {"inputs", inputs},
                           {"ranks", ranks},
                           {"ingest_bytes_per_rank", run.ingest.memory_bytes / ranks},
                           {"rt_bytes_per_rank", run.rt_memory},
                           {"disk_bytes", disk_needed(run)}}));
}

}  // namespace

void show_validation(const Invocation& invocation) {
  Problems problems;
  const RunSurvey run = survey_run(invocation, problems);
  // A workflow that asks for JSON will choose its own folders.
  if (run.manifest["output_dir"] && !invocation.json) {
    const RunFolders folders(run.manifest, invocation);
    check_writable(folders.output, problems);
    if (!invocation.checkpoint_dir.empty()) check_writable(folders.checkpoints, problems);
  }
  problems.reject_if_any();
  for (const auto& note : forecast_outputs(run.manifest, run.plan).notes) log::warn("{}", note);

  const double disk_free = free_disk(RunFolders(run.manifest, invocation).output);
  if (disk_needed(run) > disk_free) {
    log::warn("the run needs about {} of disk, and {} is free", format_bytes(disk_needed(run)),
              format_bytes(disk_free));
  }
  if (invocation.json) {
    print_validation_as_json(run, invocation);
  } else if (!invocation.quiet) {
    print_validation(run, invocation.ranks, disk_free);
  }
}

}  // namespace arc
