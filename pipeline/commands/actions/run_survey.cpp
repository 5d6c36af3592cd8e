#include "commands/actions/run_survey.hpp"

#include <algorithm>
#include <boost/filesystem/operations.hpp>

#include "commands/stage_bases.hpp"
#include "core/log_silence.hpp"
#include "evolve/simulation.hpp"
#include "reduce_stage/reduce_stage.hpp"

namespace arc {
namespace {

/// The ranks may be spread over nodes, so only a single rank has to fit on this one.
void check_memory(RunSurvey& run, int ranks) {
  run.rt_memory = memory_per_rank(run.plan.problem, ranks, run.plan.subvolumes);
  require_grid_memory(run.manifest, std::max(run.rt_memory, run.ingest.memory_bytes / ranks));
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

}  // namespace

RunSurvey survey_run(const Invocation& invocation, Problems& problems, bool reads_grids) {
  RunSurvey run{Manifest::load_leniently(invocation.target, invocation.settings, problems)};
  const Manifest& manifest = run.manifest;
  const bool can_survey = !manifest.lost_any({"cosmology", "grid", "density", "halos", "time"});
  if (!can_survey) check_files_exist(manifest, problems);
  const bool surveyed =
      can_survey && problems.attempt([&] { run.ingest = checked_survey(manifest); });
  for (const auto& note : run.ingest.notes) log::info("{}", note);
  for (const auto& warning : run.ingest.warnings) log::warn("{}", warning);
  const bool planned = surveyed && problems.attempt([&] {
    run.plan = plan_run(manifest, setting_of(run.ingest.epochs, manifest));
  });
  if (planned) {
    for (const auto& check : run.plan.checks) {
      if (reads_grids) problems.attempt([&] { check(0, 1); });
    }
    problems.attempt([&] { check_memory(run, invocation.ranks); });
  } else {
    const log::Silence warnings_were_given;
    check_without_setting(manifest, problems);
  }
  check_reduce(manifest, problems);
  return run;
}

RunSurvey survey_in_silence(const Invocation& invocation) {
  const log::Silence the_stages_give_these_warnings;
  Problems problems;
  RunSurvey run = survey_run(invocation, problems, false);
  problems.reject_if_any();
  if (invocation.ranks > 1 || fs::exists(RunFolders(run.manifest, invocation).ingest)) return run;
  for (const auto& check : run.plan.checks) problems.attempt([&] { check(0, 1); });
  problems.reject_if_any();
  return run;
}

}  // namespace arc
