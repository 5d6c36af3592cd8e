#pragma once

// Which checkpoint a run may go on from.

#include <optional>
#include <string>
#include <vector>

#include "checkpoint/checkpoint_folder.hpp"
#include "rt_stage/rt_setup.hpp"

namespace arc {

/// Equal, but for the rounding of another machine's mathematics library.
bool is_same_time(double first, double second);

/// The keys and files in which a checkpoint's run is not this one. Later outputs and new epochs are
/// no change.
std::vector<std::string> changes_since(const CheckpointHeader& header, const RtSetup& setup);
/// Those, or else what new epochs do to the steps before the checkpoint.
std::vector<std::string> conflicts_with(const CheckpointHeader& header, const RtSetup& setup);

/// True if the checkpoint is of the run whose stage.json is `record`.
bool ended_run(const CheckpointHeader& header, const Json& record);

/// The checkpoints that a run can go on from, each as soon as the outputs before it are in place.
class ResumePoints {
 public:
  /// Collective.
  ResumePoints(const std::optional<Checkpoint>& latest, const CheckpointFolder& checkpoints,
               const RtSetup& setup, const StageContext& context);

  /// The latest one after `step` that lacks no output, given that the first `outputs` are written.
  const Checkpoint* best(std::int64_t step, std::size_t outputs) const;

 private:
  struct Point {
    Checkpoint checkpoint;
    std::size_t outputs_needed = 0;  ///< up to the last that is lost
  };
  std::vector<Point> points_;  ///< latest first
};

}  // namespace arc
