#pragma once

// What each stage is made from, and hence whether it has to run.

#include <string>
#include <vector>

#include "commands/run_folders.hpp"
#include "ingest_stage/ingest_stage.hpp"
#include "stage/stage_record.hpp"

namespace arc {

/// Rejects with all problems at once. Collective.
IngestSurvey checked_survey(const Manifest& manifest, const Communicator& ranks = {});

/// Without the files of other runs that it overlays. Collective.
StageBasis reduce_basis(const StageContext& context);

// Each is empty if the stage is up to date, given that the stages before it are.

std::vector<std::string> reasons_to_ingest(const Manifest& manifest, const RunFolders& folders,
                                           const IngestSurvey& survey, Reading reading);
std::vector<std::string> reasons_to_transfer(const Manifest& manifest, const RunFolders& folders,
                                             Reading reading);
std::vector<std::string> reasons_to_reduce(const Manifest& manifest, const RunFolders& folders);

}  // namespace arc
