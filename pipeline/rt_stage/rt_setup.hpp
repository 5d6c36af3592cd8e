#pragma once

#include <memory>

#include "problem/run_plan.hpp"
#include "rt_stage/epoch_series.hpp"
#include "stage/stage_record.hpp"

namespace arc {

/// A manifest and its ingest folder, read and checked against each other.
struct RtSetup {
  /// With the values of the solver's own defaults.
  Manifest manifest;
  std::shared_ptr<const EpochSeries> epochs;
  RunPlan plan;
  /// What a checkpoint must share with this run: the physics, and the contents of the inputs. These
  /// are the inputs of the ingest, so that it can be made again on other ranks.
  StageBasis physics;
  /// The same, with the list of outputs.
  StageBasis whole;
  /// See series_growth.hpp.
  std::vector<int> epoch_of_input;
  /// The epoch files and the tables.
  std::vector<FileDigest> files_read;
};

// All collective.

/// With today's defaults.
RtSetup set_up_rt(const StageContext& context, Reading reading = Reading::as_needed);

/// With the defaults that an earlier run took, wherever the manifest still leaves them open.
RtSetup as_recorded(RtSetup setup, const StageBasis& recorded, const StageContext& context);
/// The same for the complete run in the stage's folder, if there is one.
RtSetup as_completed(RtSetup setup, const StageContext& context);

}  // namespace arc
