#pragma once

// One checkpoint: an HDF5 file that ends in a checksum of all its other bytes (docs/formats.md).

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "evolve/simulation.hpp"
#include "stage/stage_record.hpp"

namespace arc {

inline constexpr int checkpoint_format_version = 1;

/// A state file that was written before the checkpoint.
struct WrittenOutput {
  double time = 0;  ///< s since the start
  std::string digest;
};

/// All that a checkpoint holds beside the solver's state.
struct CheckpointHeader {
  std::int64_t step = 0;
  double time = 0;  ///< s since the start
  std::optional<double> redshift;
  StageBasis basis;
  std::vector<WrittenOutput> outputs;
  /// Seconds per phase, over all the runs that led here.
  std::map<std::string, double> timings;
  /// Simulation::furthest_epoch over all those runs. Earlier releases did not record it.
  std::optional<int> furthest_epoch;
};

// All collective.

void write_checkpoint(const Path& path, const CheckpointHeader& header, int cells,
                      const Simulation& simulation, const Communicator& ranks);

/// Rejects another format version.
CheckpointHeader read_checkpoint_header(const Path& path, const Communicator& ranks = {});

void restore_checkpoint(const Path& path, Simulation& simulation, const Communicator& ranks);

}  // namespace arc
