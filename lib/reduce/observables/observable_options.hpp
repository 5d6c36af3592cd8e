#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/box.hpp"
#include "io/files/path.hpp"

namespace arc {

struct ForestOptions {
  struct Target {
    double redshift = 0;
    double tau_eff = 0;
  };

  int sight_lines = 600;
  int spectra = 3;      ///< of those lines, how many are written out
  double pixel = 5;     ///< km/s, at most
  double segment = 50;  ///< comoving Mpc/h
  double rescale = 1;
  std::optional<Target> match;  ///< replaces `rescale` with the one that gives this
};

/// Where damping wings are seen from.
struct WingTargets {
  int heaviest = 5;  ///< halos
  std::vector<std::uint64_t> ids;
  std::vector<Vector3> positions;  ///< box fractions
};

struct ObservableOptions {
  bool forest = true;
  bool damping_wings = true;
  bool mean_free_path = true;
  bool spin_temperature = true;
  bool redshift_space = true;
  bool signal_boxes = false;
  bool ksz = true;

  ForestOptions forest_options;
  WingTargets wing_targets;
  std::int64_t path_rays = 20000;
  std::uint64_t seed = 0;
};

/// L_E goes as E^-spectral_index from `min_energy` to 10 keV (Park et al. 2019).
struct XRaySources {
  double luminosity = 3.1622776601683794e40;  ///< erg/s below 2 keV, per Msun/yr of star formation
  double min_energy = 500;                    ///< eV
  double spectral_index = 1;
};

/// Of the redshift.
using RedshiftFunction = std::function<double(double)>;

/// What the observables need to know of a run, beyond its history and states.
struct RunPhysics {
  std::vector<Path> epochs;  ///< earliest first; none if its ingest was not found
  std::vector<std::string> epoch_digests;
  /// Of uniform unresolved absorbers at 13.6 eV, per proper cm. May be empty.
  RedshiftFunction absorber_opacity;
  /// From the halo mass function, to any scale. Empty without a model of galaxies.
  RedshiftFunction star_formation_shape;
  std::optional<XRaySources> x_rays;
  /// Of linear flows on scales beyond the box, in all three directions, (km/s)^2. May be empty.
  RedshiftFunction missing_velocity_variance;
};

}  // namespace arc
