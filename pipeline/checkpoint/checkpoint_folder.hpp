#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "checkpoint/checkpoint_file.hpp"
#include "stage/folder_lock.hpp"

namespace arc {

struct Checkpoint {
  Path path;
  CheckpointHeader header;
};

/// The checkpoints in a folder, earliest first, by their names alone, without the continuation.
std::vector<Path> checkpoint_files(const Path& folder);
std::int64_t checkpoint_step(const Path& file);

/// One run's checkpoints, locked for as long as this object lives. Every call is collective.
class CheckpointFolder {
 public:
  CheckpointFolder(Path folder, Communicator ranks);

  /// The latest sound checkpoint from before a step. A damaged one that it meets is named in a
  /// warning and renamed to NAME.damaged.
  std::optional<Checkpoint> latest(std::int64_t before = INT64_MAX) const;

  /// Writes a checkpoint, and only then removes those up to its step that exceed `keep`.
  Path save(const CheckpointHeader& header, int cells, const Simulation& simulation,
            int keep) const;

  /// Writes the checkpoint that serves if snapshots are appended, in place of any earlier such one.
  /// It is named continuation_STEP.h5, and does not count towards `keep`.
  void save_continuation(const CheckpointHeader& header, int cells,
                         const Simulation& simulation) const;
  bool has_continuation(std::int64_t step) const;

  void discard_after(std::int64_t step) const;
  void discard_all() const { discard_after(-1); }

 private:
  Path folder_;
  Communicator ranks_;
  FolderLock lock_;
};

}  // namespace arc
