#pragma once

#include <span>
#include <vector>

#include "core/box.hpp"
#include "parallel/communicator.hpp"

namespace arc {

/// This rank's planes of a cubic grid.
struct SlabField {
  Communicator ranks;
  int cells = 0;  ///< per side of the whole grid
  std::vector<float> values;

  Box box() const { return slab(cells, ranks.size(), ranks.rank()); }
  int planes() const { return box().extent(2); }
  std::size_t plane_size() const { return static_cast<std::size_t>(cells) * cells; }
  double total_cells() const { return static_cast<double>(plane_size()) * cells; }
  /// Counted from this rank's first.
  std::span<const float> plane(int index) const {
    return std::span(values).subspan(index * plane_size(), plane_size());
  }

  /// Over the whole grid. Collective.
  double mean() const;
};

}  // namespace arc
