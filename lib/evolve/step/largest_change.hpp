#pragma once

#include "evolve/gas/gas_fields.hpp"

namespace arc {

/// The largest change in a step, as the paper's step controls measure it: that of ln(n_HI) in cells
/// thicker than 0.5, or that of a cell's optical depth. `column` is the depth of 1 cm^-3.
/// Collective.
double largest_change(StepControl control, Device& device, const GasPlanes& start,
                      const GasPlanes& end, const kernel::DensityView& density, double column,
                      const Communicator& ranks);

}  // namespace arc
