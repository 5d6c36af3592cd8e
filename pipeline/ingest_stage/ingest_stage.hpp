#pragma once

#include <string>

#include "ingest_stage/survey.hpp"
#include "stage/stage_record.hpp"

namespace arc {

/// Reads headers only, and adds every mistake that it finds to `problems`. Collective.
IngestSurvey survey_inputs(const Manifest& manifest, Problems& problems,
                           const Communicator& ranks = {});

/// Collective.
StageBasis ingest_basis(const Manifest& manifest, const IngestSurvey& survey, DigestMemory& memory,
                        const std::vector<FileDigest>& known = {});

/// Locks the folder, and writes the epoch files that it lacks and its stage.json. May throw
/// Stopped. Besides `cosmology`, `grid`, `density` and `halos` the epochs depend on whether the run
/// is cosmological; on `time.start_redshift` if the density is uniform; and on
/// `gas.helium_mass_fraction` if the density is uniform or the run is static.
StageResult run_ingest(const StageContext& context);

/// How many epochs an ingest folder has finished, and how many it is to have; 0 if unknown.
std::pair<std::size_t, std::size_t> count_epochs(const Path& folder);

/// A manifest, as plain JSON, for the simulation in a folder. What the user must fill in or check
/// is logged as warnings.
std::string suggest_manifest(const Path& folder);

}  // namespace arc
