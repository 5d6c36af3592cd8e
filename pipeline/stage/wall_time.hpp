#pragma once

#include <limits>

#include "core/stopwatch.hpp"

namespace arc {

/// The time on the clock that a program may take.
struct WallTime {
  Stopwatch since_launch;
  double limit = std::numeric_limits<double>::infinity();  ///< s

  double seconds_left() const { return limit - since_launch.seconds(); }
};

}  // namespace arc
