#pragma once

#include <array>
#include <vector>

#include "core/box.hpp"

namespace arc {

/// Finds which of some boxes hold a cell, quickly where they cut the grid along a few planes.
class BoxOwners {
 public:
  BoxOwners(const std::vector<Box>& boxes, int cells);

  /// Their places in the list, rising; none for a cell outside the grid.
  const std::vector<int>& of(const Index3& cell) const;

 private:
  /// The faces of the boxes cut the grid into blocks.
  Index3 block_of(const Index3& cell) const;

  Box grid_;
  std::array<std::vector<int>, 3> blocks_along_;  ///< by axis and cell
  Box blocks_;
  std::vector<std::vector<int>> owners_;  ///< by block, and then an empty list
};

}  // namespace arc
