#pragma once

#include <string>

#include "core/errors.hpp"
#include "stage/stage.hpp"

namespace arc {

/// Ends a stage that has kept its work so far. Every rank throws it, and the program exits 75.
class Stopped : public Error {
 public:
  explicit Stopped(const std::string& message) : Error(message, ExitStatus::resume_later) {}
};

/// "by a signal (...)" if any rank has had one, else "by --max-wall-time" if any rank is `late`,
/// else empty. Collective.
std::string agreed_stop_reason(bool late, const Communicator& ranks);

/// Stops a stage between its units of work, such as epochs, on a signal or before its wall time
/// runs out. The first unit is always done, so a stage that is started often enough will end.
class WorkUnits {
 public:
  WorkUnits(std::string stage, const StageContext& context);

  /// Call this before each unit that has to be computed, once the one before is on disk. It may
  /// throw Stopped, which reports what is `kept`, such as "3 of 8 epochs". Collective.
  void begin(const std::string& kept);

 private:
  std::string stage_;
  WallTime wall_time_;
  Communicator ranks_;
  bool has_begun_ = false;
  Stopwatch since_begun_;
  double slowest_ = 0;
};

}  // namespace arc
