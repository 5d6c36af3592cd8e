#pragma once

#include <cstdint>
#include <optional>

#include "core/errors.hpp"
#include "core/stopwatch.hpp"
#include "evolve/simulation.hpp"
#include "stage/stage.hpp"

namespace arc {

struct RtOptions {
  BackendChoice backend = BackendChoice::automatic;
  Path checkpoint_folder;
  Stopwatch since_launch;
  double max_wall_time = unbounded;  ///< s
  std::optional<std::int64_t> max_steps;
  bool restart = false;
  /// Other parameters start a new run if the old one is complete, and are otherwise an error.
  bool replace_complete = false;
};

/// Starts or resumes the radiative transfer. It locks its own folders and writes its own
/// stage.json, since nothing may change until the checkpoints are known to fit. Collective.
ExitStatus run_rt(const StageContext& context, const RtOptions& options);

/// Removes the states, the history and the checkpoints, on this rank alone.
void discard_transfer(const Path& folder, const Path& checkpoint_folder);

}  // namespace arc
