#pragma once

#include <string>
#include <vector>

namespace arc {

struct ChildOutcome {
  int status = 0;
  bool asked_to_stop = false;
};

/// Runs a command to its end, passes on the stop signals that this process gets, and returns its
/// exit status, which is 75 if such a signal ended it. The command does not outlive this process.
///
/// A launcher such as mpirun is always sent SIGUSR1, and is shielded from the terminal's Ctrl-C,
/// because on SIGTERM or SIGINT it kills its ranks before they can write a checkpoint.
ChildOutcome run_child(const std::vector<std::string>& command, bool is_launcher);

}  // namespace arc
