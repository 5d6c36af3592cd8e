#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ingest/grids/clumps.hpp"
#include "ingest_stage/inputs.hpp"
#include "ingest_stage/survey.hpp"

namespace arc::ingest {

/// The files of one epoch. With neither a snapshot nor a grid, its gas is uniform or seeded.
struct EpochPlan {
  std::optional<double> redshift;
  std::optional<Snapshot> snapshot;
  std::optional<GridFile> grid;
  std::optional<Catalog> catalog;
  bool is_seeded = false;  ///< by density.lpt

  bool has_velocities() const {
    return is_seeded || (snapshot && snapshot->velocity_unit) ||
           (grid && !grid->velocities.empty());
  }
  /// Of its first file.
  std::string name() const {
    if (is_seeded) return "density.lpt";
    return snapshot  ? snapshot->parts.name()
           : grid    ? grid->path.string()
           : catalog ? catalog->parts.name()
                     : "uniform gas";
  }
};

struct IngestPlan {
  IngestSurvey survey;
  /// One for each of the survey's headers.
  std::vector<EpochPlan> epochs;
  /// n_H in the headers' frame; or 1, with no clumps, for the cosmic mean.
  UniformGas uniform;
  /// All the matter in the box, Msun; 0 without a cosmology.
  double matter_mass = 0;
  double h = 0;  ///< 0 if unknown
};

/// Complete only if it adds no problems. All ranks get the same plan and problems. Collective.
IngestPlan plan_ingest(const Manifest& manifest, Problems& problems,
                       const Communicator& ranks = {});

}  // namespace arc::ingest
