#pragma once

#include "commands/invocation.hpp"
#include "ingest_stage/ingest_stage.hpp"
#include "problem/run_plan.hpp"

namespace arc {

/// All that can be known of a run from its manifest and its inputs' headers.
struct RunSurvey {
  Manifest manifest;
  IngestSurvey ingest;
  RunPlan plan;
  double rt_memory = 0;  ///< bytes on the fullest rank
};

/// Finds as many problems as it can. With any, only the manifest of the result is of use.
/// `reads_grids` also checks every value of the emissivity grids.
RunSurvey survey_run(const Invocation& invocation, Problems& problems, bool reads_grids = true);
/// Rejects with all problems at once, and leaves the warnings to the stages. If they have begun or
/// run on several ranks, it also leaves them the grids' values, of which each rank reads a share.
RunSurvey survey_in_silence(const Invocation& invocation);

}  // namespace arc
