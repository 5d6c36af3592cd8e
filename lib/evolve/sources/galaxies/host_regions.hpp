#pragma once

#include <array>
#include <vector>

#include "evolve/gas/matter.hpp"

namespace arc {

/// Of the regions' window along one axis, comoving Mpc^2, for epochs that end at `last_redshift`.
double host_window_variance(const Problem& problem, const LinearTheory& theory,
                            double last_redshift);

/// The rho / mean of the region around each cell, which decides how many unresolved halos the cell
/// holds. It is the cell's own, unless that is too small to hold them; then it is smoothed.
class HostRegions {
 public:
  HostRegions(const Problem& problem, const LinearTheory& theory, Device& device,
              const Decomposition& decomposition, const Epochs& epochs, const Matter& matter);

  /// Comoving Mpc^3.
  double volume() const { return volume_; }

  /// Call once the matter is ready for `time`. Collective.
  void move_to(double time);
  const kernel::RegionView& view() const { return view_; }

 private:
  struct Slot {
    int epoch = -1;
    DeviceArray<float> values;  ///< empty where the matter's own will do
  };

  std::vector<float> smoothed(const DeviceArray<float>& overdensity) const;

  Device& device_;
  const Decomposition& decomposition_;
  const Matter& matter_;
  double volume_ = 0;
  double added_variance_ = 0;  ///< along one axis, in cells^2
  std::array<Slot, 2> slots_;
  kernel::RegionView view_{};
};

}  // namespace arc
