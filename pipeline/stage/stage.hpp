#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "io/files/path.hpp"
#include "manifest/manifest.hpp"
#include "parallel/communicator.hpp"
#include "stage/wall_time.hpp"

namespace arc {

/// What a stage is given.
struct StageContext {
  Manifest manifest;
  Communicator ranks;
  Path folder;        ///< its own, such as OUTPUT_DIR/reduce
  Path input_folder;  ///< the previous stage's; empty for ingest
  WallTime wall_time;
  bool restart = false;  ///< discard what earlier runs of the stage have kept
};

/// What a stage hands back for its stage.json. Only the root rank's is used.
struct StageResult {
  /// Every file that it read outside `input_folder`.
  std::vector<Path> inputs;
  /// Every file that it wrote. They are removed before the stage runs again.
  std::vector<Path> outputs;
  /// Seconds per phase.
  std::vector<std::pair<std::string, double>> timings;
  /// Anything else worth keeping, such as what was assumed. May be null.
  std::shared_ptr<const Json> details;
};

/// Rejects a grid whose ranks need more memory on some node than it has at hand. Collective.
void require_grid_memory(const Manifest& manifest, double bytes_per_rank,
                         const Communicator& ranks = {});

/// Null if the file holds none. Collective.
Json read_json_object(const Path& file, const Communicator& ranks = {});

/// FOLDER/stage.json, which exists only once the stage is complete.
Path stage_record_file(const Path& folder);
/// Its contents (docs/formats.md), or null if the stage is not complete. Collective.
Json read_stage_record(const Path& folder, const Communicator& ranks = {});

}  // namespace arc
