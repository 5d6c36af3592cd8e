#pragma once

#include <vector>

#include "reduce/light_cone/growing_cone.hpp"

namespace arc {

/// Writes the 21-cm signal of hot gas between the output at `position` and the one before, along a
/// line of sight parallel to z through the repeated box. A slice at comoving distance D from the
/// last output is the plane that holds D mod the box's size, with x_HI (1 + delta) linear in time
/// between the outputs. No rank holds more than a few planes. Collective.
void add_hot_slices(GrowingCone& cone, const RunDescription& run,
                    const std::vector<RunOutput>& outputs, std::size_t position,
                    const Communicator& ranks);

}  // namespace arc
