#pragma once

#include "evolve/ranks/decomposition.hpp"
#include "evolve/sources/source_kind.hpp"

namespace arc {

/// The `count` cells of an emission grid that are above a threshold, in order.
std::vector<kernel::LitCell> cells_above(Device& device, DeviceSpan<const float> grid,
                                         double threshold, double count);

/// Puts each cell in which a kind's spectrum shines on rays, from its centre.
void add_cell_emitters(const SourceKind& kind, int spectrum, Device& device,
                       const Decomposition& decomposition, std::vector<Emitter>& emitters);

}  // namespace arc
