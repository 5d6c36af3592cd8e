#pragma once

// stage.json: what a complete stage was made from, and what it made.

#include <string>
#include <vector>

#include "stage/digest_memory.hpp"
#include "stage/stage.hpp"

namespace arc {

/// What decides a stage's result. With these unchanged, it need not run again.
struct StageBasis {
  std::shared_ptr<const Json> parameters;
  std::vector<FileDigest> inputs;
  /// Which of the parameters the manifest left open (defaults.hpp). May be null.
  std::shared_ptr<const Json> defaults;
};

struct StageRun {
  std::string stage;
  std::string backend = "cpu";
  double seconds = 0;
};

/// Collective.
void write_stage_record(const StageContext& context, const StageRun& run, const StageBasis& basis,
                        const StageResult& result);

/// The `inputs` or `outputs` of a record that lies in `folder`.
std::vector<FileDigest> recorded_files(const Json& record, const char* list, const Path& folder);

StageBasis recorded_basis(const Json& record, const Path& folder);

/// The keys and the files that differ.
std::vector<std::string> basis_changes(const StageBasis& before, const StageBasis& now);

inline constexpr const char* not_complete = "it is not complete";
inline constexpr const char* not_checked = "some of its files are new, copied or touched";

/// Why the stage in `folder` has to run: it is incomplete, its basis has changed, or an output is
/// not as it was written. Empty if it is up to date. Collective.
std::vector<std::string> reasons_to_run(const Path& folder, const StageBasis& basis,
                                        const Communicator& ranks = {},
                                        Reading reading = Reading::as_needed);

/// Removes stage.json, the outputs that it lists, and what a killed writer left half done.
void clear_stage_folder(const Path& folder);

}  // namespace arc
