#pragma once

#include <string>

#include "ingest_stage/survey.hpp"
#include "stage/stage.hpp"

namespace arc {

/// Reads headers only, and adds every mistake that it finds to `problems`. Collective.
IngestSurvey survey_inputs(const Manifest& manifest, Problems& problems,
                           const Communicator& ranks = {});

/// Writes the epoch files. Besides `cosmology`, `grid`, `density` and `halos` they depend on
/// whether the run is cosmological; on `time.start_redshift` if the density is uniform; and on
/// `gas.helium_mass_fraction` if the density is uniform or the run is static.
StageResult run_ingest(const StageContext& context);

/// A manifest, as plain JSON, for the simulation in a folder. What the user must fill in or check
/// is logged as warnings.
std::string suggest_manifest(const Path& folder);

}  // namespace arc
