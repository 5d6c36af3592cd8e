#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "evolve/problem.hpp"
#include "io/formats/epoch_file.hpp"
#include "io/formats/state_storage.hpp"
#include "manifest/manifest.hpp"
#include "problem/point_frame.hpp"

namespace arc {

/// What the density files add to the manifest.
struct Setting {
  std::optional<Cosmology> cosmology;
  double box_size = 0;                  ///< cm
  std::vector<double> redshifts;        ///< of the snapshots, falling; none for uniform gas
  std::optional<double> particle_mass;  ///< Msun, the heaviest of any snapshot
};

Setting setting_of(const std::vector<EpochHeader>& epochs, const Manifest& manifest);

/// A manifest, as the solver takes it.
struct RunPlan {
  Problem problem;
  Index3 subvolumes{};
  std::vector<double> output_times;      ///< s since the start, rising
  std::vector<double> output_redshifts;  ///< empty in a static run
  std::vector<Path> tables;              ///< the files of spectra and sources that were read
  std::optional<PointFrame> frame;       ///< absent where the setting is unknown
  /// Each reads one part of a file that is too large to be read here, for its errors.
  std::vector<std::function<void(int part, int parts)>> checks;
  StateStorage storage;

  /// Of a cosmological run, at `time` seconds since the start.
  double redshift_at(double time) const;
};

/// Rejects with all problems at once. The ranks share the reading, and must be those that will run
/// the plan. Collective.
RunPlan plan_run(const Manifest& manifest, const Setting& setting, const Communicator& ranks = {});

/// Finds what problems it can where the setting could not be read.
void check_without_setting(const Manifest& manifest, Problems& problems);

}  // namespace arc
