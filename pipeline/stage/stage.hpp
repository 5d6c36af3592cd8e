#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "io/path.hpp"
#include "manifest/manifest.hpp"
#include "parallel/communicator.hpp"

namespace arc {

/// What a stage is given. Its folder exists, is locked, and has no stage.json while it works.
struct StageContext {
  Manifest manifest;
  Communicator ranks;
  Path folder;        ///< its own, such as OUTPUT_DIR/reduce
  Path input_folder;  ///< the previous stage's; empty for ingest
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

/// FOLDER/STEM_007.h5
Path numbered_file(const Path& folder, const std::string& stem, int index);
/// STEM_000.h5 and those that follow it without a gap.
std::vector<Path> numbered_files(const Path& folder, const std::string& stem);

/// FOLDER/stage.json, which exists only once the stage is complete.
Path stage_record_file(const Path& folder);
/// Its contents: `stage`, `version`, `manifest` (all keys, with defaults), `parameters` (those that
/// decide this stage's result), `inputs`, `outputs`, `ranks`, `threads`, `backend`, `timings`
/// (seconds, with `total`) and `details`. Null if the stage is not complete.
Json read_stage_record(const Path& folder);

}  // namespace arc
