#include "io/ranks/box_owners.hpp"

#include <numeric>

namespace arc {

BoxOwners::BoxOwners(const std::vector<Box>& boxes, int cells) : grid_(Box::cube(cells)) {
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<int>& along = blocks_along_[axis];
    along.resize(cells + 1);
    for (const Box& box : boxes) {
      for (const int face : {box.low[axis], box.high[axis]}) {
        if (face > 0 && face < cells) along[face] = 1;
      }
    }
    along[cells] = 1;
    std::partial_sum(along.begin(), along.end(), along.begin());
    blocks_.high[axis] = along[cells];
  }
  owners_.resize(blocks_.volume() + 1);
  for (int owner = 0; owner < std::ssize(boxes); ++owner) {
    const Box inside = overlap(boxes[owner], grid_);
    if (inside.volume() == 0) continue;
    const Box own{block_of(inside.low), block_of(inside.high)};
    for (std::size_t block = 0; block < own.volume(); ++block) {
      owners_[blocks_.offset(own.cell_at(block))].push_back(owner);
    }
  }
}

Index3 BoxOwners::block_of(const Index3& cell) const {
  return {blocks_along_[0][cell[0]], blocks_along_[1][cell[1]], blocks_along_[2][cell[2]]};
}

const std::vector<int>& BoxOwners::of(const Index3& cell) const {
  return grid_.contains(cell) ? owners_[blocks_.offset(block_of(cell))] : owners_.back();
}

}  // namespace arc
