#include "commands/actions/pipeline_run.hpp"

#include <unistd.h>

#include "commands/actions/run_survey.hpp"
#include "commands/actions/short_history.hpp"
#include "commands/stage_bases.hpp"
#include "commands/stage_programs.hpp"
#include "core/log.hpp"
#include "stage/folder_lock.hpp"

namespace arc {
namespace {

/// Files whose stamps have changed are left for the stage to read, since it has the ranks for that.
Reading reading_for(const Path& folder) {
  return access(folder.c_str(), W_OK) == 0 ? Reading::never : Reading::as_needed;
}

std::vector<std::string> reasons_for(const std::string& stage, const RunSurvey& run,
                                     const RunFolders& folders, bool restart) {
  if (stage == "ingest") {
    return reasons_to_ingest(run.manifest, folders, run.ingest, reading_for(folders.ingest));
  }
  if (stage == "reduce") return reasons_to_reduce(run.manifest, folders);
  return restart ? std::vector<std::string>{not_complete}
                 : reasons_to_transfer(run.manifest, folders, reading_for(folders.rt));
}

}  // namespace

ExitStatus run_pipeline(const Invocation& invocation) {
  const RunSurvey run = survey_in_silence(invocation);
  const RunFolders folders(run.manifest, invocation);
  const FolderLock lock(folders.output, FolderLock::Use::write, {}, "pipeline");
  StagePrograms programs;
  for (const std::string stage : {"ingest", "rt", "reduce"}) {
    const auto reasons = reasons_for(stage, run, folders, invocation.rt.restart);
    if (reasons.empty()) {
      log::info("{}: up to date, so it is skipped", stage);
      continue;
    }
    if (reasons.front() == not_checked) {
      log::info("{}: {}, so their contents are checked", stage, not_checked);
    } else if (reasons.front() != not_complete) {
      log::info("{}: out of date: {}", stage, reasons.front());
    }
    // The ingest may stop, and the next start, without --restart, must not resume the old transfer.
    if (stage == "ingest" && invocation.rt.restart)
      discard_transfer(folders.rt, folders.checkpoints);
    if (const auto status = programs.run(stage, invocation, folders)) return *status;
  }
  if (!invocation.quiet) print_short_history(folders);
  return ExitStatus::complete;
}

}  // namespace arc
