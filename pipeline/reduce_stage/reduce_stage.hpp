#pragma once

#include "stage/digest.hpp"
#include "stage/stage.hpp"

namespace arc {

/// Reduces the run in the input folder, as far as it has come, to tables and a report. The run's
/// ingest is looked for if its folder is not given. What earlier calls have kept is used again.
/// `known` digests spare reading the state files for theirs. May throw Stopped. Collective.
StageResult run_reduce(const StageContext& context, const Path& ingest_folder = {},
                       const std::vector<FileDigest>& known = {});

/// Adds what is wrong with the manifest's `reduce` key beyond its schema. Opens no file.
void check_reduce(const Manifest& manifest, Problems& problems);

/// The values that arc-rt used, which those given to arc-reduce may differ from, with the latter's
/// own `reduce` and `sources.x_rays`. On this rank alone.
Manifest manifest_of_reduced_run(const StageContext& context);

}  // namespace arc
