#pragma once

#include <cstdint>

#include "physics/sources/source_models.hpp"

namespace arc {

/// A source during one step.
struct Emitter {
  Vector3 position{};     ///< in cells
  double rate = 0;        ///< photons/s, averaged over the step
  std::uint64_t key = 0;  ///< the same in every step and on every rank
  int spectrum = 0;
  BeamShape beam = BeamShape::isotropic;
  Vector3 axis{0, 0, 1};
  double open_fraction = 1;  ///< of the sky
};

/// The cell that holds a position in box fractions.
Index3 cell_of(const Vector3& position, int cells);

/// All the light of one cell, from its centre.
Emitter cell_emitter(const Index3& cell, int cells, double rate, int spectrum);

/// The share of the time from `start` to `end` in which a source shines. If the two are equal,
/// whether it shone just before.
double share_switched_on(const Schedule& schedule, double start, double end);

Emitter point_emitter(const PointSource& point, int index, int cells, double start, double end);

/// The mean escaping rate of a halo of `mass` Msun, photons/s; see HaloPopulation. A galaxy's is
/// that of today's H, while it forms stars.
double mean_halo_rate(const HaloPopulation& population, double mass, double baryon_fraction);

// A halo's beam and the phase of its bursts follow from the seed, the population's index and its
// id.

double burst_phase(int index, const Halo& halo, std::uint64_t seed);
Emitter halo_emitter(const HaloPopulation& population, int index, const Halo& halo, int cells,
                     double rate, std::uint64_t seed);

}  // namespace arc
