#pragma once

#include <cstdint>
#include <string>

#include "core/stopwatch.hpp"
#include "rt_stage/rt_stage.hpp"

namespace arc {

/// Decides, between steps, when to checkpoint and when to stop.
class Pacing {
 public:
  struct Decision {
    bool checkpoint = false;
    std::string stop_reason;  ///< empty to go on
  };

  Pacing(const Manifest& manifest, const RtOptions& options);

  /// Every rank gets the same answer. Collective.
  Decision decide(std::int64_t step, const Communicator& ranks) const;

  void note_step(double seconds);
  void note_output() { output_is_unsaved_ = true; }
  void note_checkpoint(double seconds);

 private:
  bool out_of_time() const;

  const RtOptions& options_;
  double every_seconds_;
  std::int64_t every_steps_;
  bool follows_outputs_;  ///< unless the manifest sets its own pace
  bool output_is_unsaved_ = false;
  Stopwatch since_checkpoint_;
  std::int64_t steps_taken_ = 0;
  double slowest_step_ = 0;
  double slowest_checkpoint_ = 0;
};

}  // namespace arc
