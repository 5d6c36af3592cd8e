#pragma once

#include <optional>
#include <string>

#include "commands/run_folders.hpp"

namespace arc {

/// Starts the stages' programs, one after another.
class StagePrograms {
 public:
  /// Changes this process's environment for their sake.
  StagePrograms();

  /// Runs arc-STAGE to its end, on the invocation's ranks and with its options. Returns the status
  /// to exit with, unless the stage is complete. After a stop signal no other is started, nor
  /// once a stage has done some work and the wall time is over.
  std::optional<ExitStatus> run(const std::string& stage, const Invocation& invocation,
                                const RunFolders& folders);

 private:
  bool asked_to_stop_ = false;
  bool has_worked_ = false;
};

}  // namespace arc
