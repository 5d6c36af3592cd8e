#pragma once

#include "commands/invocation.hpp"
#include "ingest_stage/ingest_stage.hpp"
#include "problem/run_plan.hpp"

namespace arc {

/// All that can be known of a run from its manifest and its inputs' headers.
struct Validation {
  Manifest manifest;
  IngestSurvey survey;
  RunPlan plan;
  double rt_memory = 0;  ///< bytes on the fullest rank
  double disk = 0;       ///< bytes that the complete run holds, roughly
};

/// Rejects with every problem at once.
Validation validate_run(const Invocation& invocation);

/// `arc-pipeline validate`.
void show_validation(const Invocation& invocation);

}  // namespace arc
