#pragma once

#include <vector>

#include "evolve/clock.hpp"
#include "physics/sources/emission.hpp"
#include "transport/lists/lists.hpp"

namespace arc {

/// Of a sub-volume's sources that the sweep could carry.
struct Census {
  double count = 0;
  double rate = 0;  ///< photons/s; within a few powers of ten will do
};

/// One kind of source in a sub-volume: points, halos or grids. It gives its light either source by
/// source, for rays, or cell by cell, for the sweep. Cells are places in the `owned` layout.
/// What changes from step to step is worked out on the device.
class SourceKind {
 public:
  virtual ~SourceKind() = default;

  /// Sets the interval, which may have no length, that all rates are averaged over. Collective.
  virtual void prepare(const Interval& span) = 0;
  virtual Census census(int spectrum) const = 0;

  /// Adds those of the spectra that are not `swept`, and all that only rays can carry.
  virtual void add_emitters(const std::vector<bool>& swept,
                            std::vector<Emitter>& emitters) const = 0;

  /// Adds each cell's photons/s, over `unit`, and returns how many sources shine.
  virtual double add_rates(int spectrum, double unit, DeviceSpan<float> grid) const = 0;
  /// Adds photons/s x the source's offset from the centre, to [each of these cells][axis].
  virtual void add_moments(int /*spectrum*/, DeviceSpan<const kernel::LitCell> /*cells*/,
                           DeviceSpan<double> /*moments*/) const {}
};

}  // namespace arc
