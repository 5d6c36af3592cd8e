#include "rt_stage/rt_outputs.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <nlohmann/json.hpp>

#include "core/errors.hpp"
#include "core/log_record.hpp"
#include "io/formats/history_file.hpp"
#include "io/formats/state_file.hpp"
#include "stage/folder_files.hpp"

namespace arc {
namespace {

class FieldsToStateFile : public StateWriter {
 public:
  explicit FieldsToStateFile(StateFileWriter& file) : file_(file) {}

  void array(const std::string& name, std::span<const double> /*values*/) override {
    fail("a state file holds only grids, and {} is none", name);
  }
  void grid(const std::string& name, const Box& box, std::span<const float> values,
            const std::string& units) override {
    file_.grid(name, box, values, units);
  }

 private:
  StateFileWriter& file_;
};

RunDescription description_of(const Problem& problem) {
  return {problem.cells,     problem.box_size,       problem.periodic,
          problem.cosmology, problem.start_redshift, problem.gas.helium_mass_fraction};
}

GalaxyCounts galaxy_counts(const Problem& problem, Simulation& simulation) {
  if (problem.sources.galaxies() == nullptr) return {};
  const auto [resolved, unresolved] = simulation.luminosity_functions();
  GalaxyCounts counts{{}, resolved.phi, unresolved.phi};
  for (int bin = 0; bin < LuminosityFunction::bins; ++bin) {
    counts.magnitude.push_back(LuminosityFunction::magnitude(bin));
  }
  return counts;
}

std::vector<Path> states_and_sidecars(const Path& folder) {
  auto files = files_named(folder, "state_[0-9]*");
  std::erase_if(files, [](const Path& file) {
    return (file.extension() != ".h5" && file.extension() != ".xdmf") ||
           file.stem().string().find_last_not_of("0123456789") != std::strlen("state");
  });
  return files;
}

}  // namespace

void write_state(const StageContext& context, const RunPlan& plan, std::size_t output,
                 Simulation& simulation) {
  const Path path = context.folder / state_file_name(static_cast<int>(output));
  const BackgroundSpectrum background = simulation.background();
  StateFileWriter file(
      path,
      {description_of(plan.problem), plan.output_times[output],
       plan.problem.cosmology ? plan.output_redshifts[output] : 0, background.energy,
       background.density, galaxy_counts(plan.problem, simulation)},
      context.ranks, plan.storage);
  FieldsToStateFile writer(file);
  simulation.write_fields(writer);
  file.commit();
}

void write_history(const StageContext& context, const RunPlan& plan, const History& history,
                   const std::map<std::string, double>& timings) {
  context.ranks.on_root([&] {
    RunHistory contents{description_of(plan.problem), plan.output_times};
    if (const auto& points = plan.problem.sources.points; !points.empty()) {
      contents.main_source = std::ranges::max_element(points, {}, &PointSource::rate)->position;
    }
    contents.record = pretty({{"parameters", context.manifest.json()},
                              {"timings", timings},
                              {"warnings", log::warnings_shown()},
                              {"ingest", relative_to(context.input_folder, context.folder)}});
    contents.history = history;
    write_history_file(context.folder / history_file_name, contents);
  });
}

void remove_rt_outputs(const StageContext& context, std::size_t first_state) {
  context.ranks.on_root([&] {
    remove_files({stage_record_file(context.folder)});
    remove_partial_files(context.folder);
    auto states = states_and_sidecars(context.folder);
    std::erase_if(states, [&](const Path& file) {
      return std::strtoull(file.filename().c_str() + std::strlen("state_"), nullptr, 10) <
             first_state;
    });
    remove_files(states);
  });
}

std::vector<Path> rt_output_files(const Path& folder) {
  auto files = states_and_sidecars(folder);
  files.push_back(folder / history_file_name);
  return files;
}

}  // namespace arc
