#include "rt_stage/pacing.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "stage/work_units.hpp"

namespace arc {

Pacing::Pacing(const Manifest& manifest, const RtOptions& options)
    : options_(options), every_seconds_(manifest["checkpoint"]["every"].cgs(Dimension::time)) {
  const Entry steps = manifest["checkpoint"]["every_steps"];
  every_steps_ = steps ? steps.integer() : 0;
  follows_outputs_ = !steps && !manifest.given().contains(Json::json_pointer("/checkpoint/every"));
}

Pacing::Decision Pacing::decide(std::int64_t step, const Communicator& ranks) const {
  if (auto reason = agreed_stop_reason(out_of_time(), ranks); !reason.empty())
    return {true, reason};
  const bool is_due = ranks.any(since_checkpoint_.seconds() >= every_seconds_) ||
                      (follows_outputs_ && output_is_unsaved_);
  if (options_.max_steps && steps_taken_ >= *options_.max_steps) return {true, "by --max-steps"};
  return {steps_taken_ > 0 && (is_due || (every_steps_ > 0 && step % every_steps_ == 0))};
}

/// One step is always taken, so that a run that is started often enough will end. The next may be
/// twice as slow as any so far, and a checkpoint has to follow it.
bool Pacing::out_of_time() const {
  const double checkpoint = slowest_checkpoint_ > 0 ? 1.5 * slowest_checkpoint_ : slowest_step_;
  return steps_taken_ > 0 &&
         options_.since_launch.seconds() + 2 * slowest_step_ + checkpoint > options_.max_wall_time;
}

void Pacing::note_step(double seconds) {
  ++steps_taken_;
  slowest_step_ = std::max(slowest_step_, seconds);
}

void Pacing::note_checkpoint(double seconds) {
  slowest_checkpoint_ = std::max(slowest_checkpoint_, seconds);
  since_checkpoint_ = {};
  output_is_unsaved_ = false;
}

}  // namespace arc
