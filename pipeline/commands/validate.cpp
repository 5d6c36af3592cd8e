#include "commands/validate.hpp"

#include <unistd.h>

#include <boost/filesystem/operations.hpp>
#include <nlohmann/json.hpp>

#include "commands/stage_bases.hpp"
#include "core/constants.hpp"
#include "core/log_silence.hpp"
#include "core/memory.hpp"
#include "reduce_stage/reduce_stage.hpp"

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
double disk_needed(const Validation& run) {
  const Problem& problem = run.plan.problem;
  const double state = sizeof(float) * (problem.gas.helium_mass_fraction > 0 ? 7 : 5);
  const double checkpoints = run.manifest["checkpoint"]["keep"].number() + 1;
  return run.survey.disk_bytes +
         std::pow(problem.cells, 3) * (state * static_cast<double>(run.plan.output_times.size()) +
                                       checkpoint_bytes_per_cell * checkpoints);
}

/// The ranks may be spread over nodes, so only a single rank has to fit on this one.
void check_memory(Validation& run, int ranks) {
  run.rt_memory = memory_per_rank(run.plan.problem, ranks, run.plan.subvolumes);
  require_grid_memory(run.manifest, std::max(run.rt_memory, run.survey.memory_bytes / ranks));
}

void check_writable(const Path& folder, Problems& problems) {
  const Path existing = nearest_existing(folder);
  if (fs::is_directory(existing) && access(existing.c_str(), W_OK) == 0) return;
  problems.add(
      fmt::format("{}: cannot write in this folder; check the permissions of {}, or choose another",
                  folder.string(), existing.string()));
}

/// For a manifest too faulty to survey.
void check_files_exist(const Manifest& manifest, Problems& problems) {
  for (const Entry& list : {manifest["density"]["snapshots"], manifest["density"]["grids"],
                            manifest["halos"]["catalogs"]}) {
    for (const Entry& item : list.items()) {
      problems.attempt([&] { (item.is_object() ? item["path"] : item).files(); });
    }
  }
}

Validation examine(const Invocation& invocation, Problems& problems) {
  Validation run{Manifest::load_leniently(invocation.target, invocation.settings, problems)};
  const Manifest& manifest = run.manifest;
  const bool can_survey = !manifest.lost_any({"cosmology", "grid", "density", "halos", "time"});
  if (!can_survey) check_files_exist(manifest, problems);
  const bool surveyed =
      can_survey && problems.attempt([&] { run.survey = checked_survey(manifest); });
  for (const auto& note : run.survey.notes) log::info("{}", note);
  for (const auto& warning : run.survey.warnings) log::warn("{}", warning);
  const bool planned = surveyed && problems.attempt([&] {
    run.plan = plan_run(manifest, setting_of(run.survey.epochs, manifest));
  });
  if (planned) {
    problems.attempt([&] { check_memory(run, invocation.ranks); });
  } else {
    const log::Silence warnings_were_given;
    check_without_setting(manifest, problems);
  }
  check_reduce(manifest, problems);
  return run;
}

std::string outputs_in_words(const RunPlan& plan) {
  return plan.problem.cosmology ? fmt::format("{}, from a start at z = {:.4g} down to z = {:.4g}",
                                              plan.output_times.size(), plan.problem.start_redshift,
                                              plan.output_redshifts.back())
                                : fmt::format("{}, up to {:.4g} Myr", plan.output_times.size(),
                                              plan.output_times.back() / constants::megayear);
}

void print_validation(const Validation& run, int ranks, double disk_free) {
  const Problem& problem = run.plan.problem;
  fmt::print("{} is valid.\n", run.manifest.file().string());
  fmt::print("  grid     {}^3 cells in {:.4g} {}, {}\n", problem.cells,
             problem.box_size / constants::megaparsec, problem.cosmology ? "cMpc" : "Mpc",
             problem.periodic ? "periodic" : "open");
  fmt::print("  inputs   {} files\n", run.survey.inputs.size());
  fmt::print("  outputs  {}\n", outputs_in_words(run.plan));
  fmt::print("  memory   per rank on {}: ingest {}, rt {}; this node has {} at hand\n", ranks,
             format_bytes(run.survey.memory_bytes / ranks), format_bytes(run.rt_memory),
             format_bytes(memory_at_hand()));
  fmt::print("  disk     about {}; {} is free\n", format_bytes(run.disk), format_bytes(disk_free));
}

}  // namespace

Validation validate_run(const Invocation& invocation) {
  Problems problems;
  Validation run = examine(invocation, problems);
  if (invocation.action == "validate" && run.manifest["output_dir"] && !invocation.json) {
    const RunFolders folders(run.manifest, invocation);
    check_writable(folders.output, problems);
    if (!invocation.checkpoint_dir.empty()) check_writable(folders.checkpoints, problems);
  }
  problems.reject_if_any();
  run.disk = disk_needed(run);
  return run;
}

void show_validation(const Invocation& invocation) {
  const Validation run = validate_run(invocation);
  const double disk_free = free_disk(RunFolders(run.manifest, invocation).output);
  if (run.disk > disk_free) {
    log::warn("the run needs about {} of disk, and {} is free", format_bytes(run.disk),
              format_bytes(disk_free));
  }
  if (!invocation.json) {
    if (!invocation.quiet) print_validation(run, invocation.ranks, disk_free);
    return;
  }
  std::vector<std::string> inputs;
  for (const auto* files : {&run.survey.inputs, &run.plan.tables}) {
    for (const Path& file : *files) inputs.push_back(file.string());
  }
  fmt::print("{}", pretty({{"manifest", run.manifest.json()},
                           {"inputs", inputs},
                           {"ranks", invocation.ranks},
                           {"ingest_bytes_per_rank", run.survey.memory_bytes / invocation.ranks},
                           {"rt_bytes_per_rank", run.rt_memory},
                           {"disk_bytes", run.disk}}));
}

}  // namespace arc
