#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/cosmology.hpp"
#include "io/epoch_file.hpp"
#include "stage/stage.hpp"

namespace arc {

/// What the headers of the inputs say. It is complete only if there were no problems.
struct IngestSurvey {
  /// Every file that the stage reads, with every part.
  std::vector<Path> inputs;
  /// The header of each epoch file to be written, earliest first.
  std::vector<EpochHeader> epochs;
  /// The most halos in one epoch; estimated for text catalogs.
  double most_halos = 0;
  /// Summed over all ranks.
  double memory_bytes = 0;
  double disk_bytes = 0;
  /// What was assumed, and what looks wrong. Neither is logged by the survey.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// Reads headers only, on this rank alone, and adds every mistake that it finds to `problems`.
IngestSurvey survey_inputs(const Manifest& manifest, Problems& problems);

/// Writes the epoch files. Besides `cosmology`, `grid`, `density` and `halos` they depend on
/// whether the run is cosmological; on `time.start_redshift` if the density is uniform; and on
/// `gas.helium_mass_fraction` if the density is uniform or the run is static.
StageResult run_ingest(const StageContext& context);

/// A manifest, as plain JSON, for the simulation in a folder. What the user must fill in or check
/// is logged as warnings.
std::string suggest_manifest(const Path& folder);

}  // namespace arc
