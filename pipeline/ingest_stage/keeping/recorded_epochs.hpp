#pragma once

#include "ingest_stage/keeping/kept_epochs.hpp"
#include "ingest_stage/plan.hpp"
#include "stage/stage_record.hpp"

namespace arc::ingest {

/// The epochs that still serve, of a complete ingest that has its stage.json and no list of kept
/// epochs, by their old numbers. `now` is the basis of the plan.
std::map<int, KeptEpoch> recorded_epochs(const Json& record, const StageBasis& now,
                                         const IngestPlan& plan, const StageContext& context);

}  // namespace arc::ingest
