#pragma once

#include <string>

#include "core/stopwatch.hpp"

namespace arc {

/// Long work on standard error: a bar on a terminal, and otherwise a plain line now and then.
class Progress {
 public:
  /// `start` is the share that an earlier run has done.
  explicit Progress(std::string label, double start = 0);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// `done` runs from 0 to 1. `state` is a few words, such as "z = 7.20, x_HII = 0.614".
  void update(double done, const std::string& state = "");

 private:
  std::string label_;
  double start_;
  bool on_terminal_;
  Stopwatch clock_;
  double shown_at_ = 0;
  double shown_done_;
};

/// Such as "42 s", "3 min 20 s" or "2 d 5 h".
std::string format_duration(double seconds);

}  // namespace arc
