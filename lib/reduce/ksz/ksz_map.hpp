#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "reduce/ksz/scattering_path.hpp"
#include "reduce/maps/maps.hpp"

namespace arc {

/// The change of the CMB's temperature over the patch of sky that the box covers at the first
/// output. The nearest repeat of the box is seen along z; each other one is turned and shifted at
/// random, so that repeats do not add coherently.
class KszMap {
 public:
  /// A map takes time in proportion to the repeats of the box, so it has at most this many.
  static constexpr int most_repeats = 2000;

  /// A run of planes that are so close together that they have the same angular size.
  struct Layer {
    std::int64_t repeat = 0;
    double distance = 0;
    int first = 0;               ///< plane along the axis; the rest follow, around the box
    std::vector<float> weights;  ///< uK per km/s, of each plane
  };

  KszMap(const RunDescription& run, const ScatteringPath& path, std::uint64_t seed);

  /// Those that an output adds to, among the repeats that are seen along `axis`.
  std::vector<Layer> layers(std::size_t output, int axis) const;
  /// `sums` are the layer's weighted sums along each line of cells.
  void add(const Layer& layer, std::span<const float> sums);

  /// The sums so far, from which a later run can go on.
  std::vector<double>& sky() { return sky_; }
  /// uK.
  Map map() const;
  /// Radians.
  double side() const { return box_size_ / path_.far(); }

 private:
  int cells_;
  double box_size_;
  const ScatteringPath& path_;
  std::uint64_t seed_;
  std::vector<double> sky_;
};

}  // namespace arc
