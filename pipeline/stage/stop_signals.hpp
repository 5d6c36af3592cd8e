#pragma once

#include <array>
#include <csignal>

namespace arc {

inline constexpr std::array stop_signals{SIGUSR1, SIGUSR2, SIGTERM, SIGINT};

enum class OnStopSignal {
  take_note,    ///< for a program that can save its state
  exit_at_once  ///< with status 75, for a program that has nothing to save
};

/// Call this before any work. It also turns SIGXFSZ, a file past its size limit, into a write
/// error.
void handle_stop_signals(OnStopSignal response);

/// Takes note of a signal. True for a second Ctrl-C, from a user who will not wait.
bool is_second_interrupt(int number);

/// The latest of them to reach this process, or 0.
int stop_signal();

}  // namespace arc
