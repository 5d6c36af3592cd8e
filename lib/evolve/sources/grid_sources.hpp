#pragma once

#include "evolve/problem.hpp"
#include "evolve/ranks/decomposition.hpp"
#include "evolve/sources/catalog_blend.hpp"
#include "evolve/sources/source_kind.hpp"

namespace arc {

/// A series of emissivity grids. One blends into the next as halo catalogs do, and the first and
/// the last stand still beyond their times.
class GridSources final : public SourceKind {
 public:
  GridSources(const EmissivitySeries& series, const Clock& clock, Device& device,
              const Decomposition& decomposition);

  /// When one grid gives way to the next, rising.
  const std::vector<double>& times() const { return times_; }

  void prepare(const Interval& span) override;
  Census census(int spectrum) const override;
  void add_emitters(const std::vector<bool>& swept, std::vector<Emitter>& emitters) const override;
  double add_rates(int spectrum, double unit, DeviceSpan<float> grid) const override;

 private:
  struct Slot {
    int grid = -1;
    /// Photons/s would overflow a float, so they are in a unit that is a power of two.
    DeviceArray<float> values;
    double unit = 0;
    Census census;
    double weight = 0;
  };

  Slot read(int grid) const;

  const EmissivitySeries& series_;
  Device& device_;
  const Decomposition& decomposition_;
  std::vector<double> times_;
  CatalogBlend blend_;
  std::array<Slot, 2> slots_;
};

}  // namespace arc
