#include "stage/work_units.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "stage/stop_signals.hpp"

namespace arc {

std::string agreed_stop_reason(bool late, const Communicator& ranks) {
  std::array<std::int64_t, 2> votes{stop_signal(), late ? 1 : 0};
  ranks.reduce(std::span<std::int64_t>(votes), Reduction::max);
  if (votes[0] != 0) return fmt::format("by a signal ({})", strsignal(static_cast<int>(votes[0])));
  return votes[1] != 0 ? "by --max-wall-time" : "";
}

WorkUnits::WorkUnits(std::string stage, const StageContext& context)
    : stage_(std::move(stage)), wall_time_(context.wall_time), ranks_(context.ranks) {}

void WorkUnits::begin(const std::string& kept) {
  if (has_begun_) {
    slowest_ = std::max(slowest_, since_begun_.seconds());
    // The next unit may be twice as slow as any so far.
    const std::string reason = agreed_stop_reason(2 * slowest_ > wall_time_.seconds_left(), ranks_);
    if (!reason.empty()) {
      throw Stopped(
          fmt::format("{}: stopped {} with {} done; run again to resume", stage_, reason, kept));
    }
  }
  has_begun_ = true;
  since_begun_ = {};
}

}  // namespace arc
