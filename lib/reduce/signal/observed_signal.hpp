#pragma once

#include "reduce/sight_lines/output_gas.hpp"
#include "reduce/signal/global_signal.hpp"

namespace arc {

/// Moves each line's contents along z to where an observer at low z sees them, and keeps their sum.
/// `velocity` is on the box of the `Lines` along z, in the unit of `cell_speed`. Collective.
void to_redshift_space(SlabField& field, std::span<const float> velocity, double cell_speed);

/// The 21-cm signal of an output, in two parts, so that the light cone can follow the spin
/// temperature between the outputs.
struct ObservedSignal {
  SlabField neutral;  ///< x_HI Delta
  SlabField cold;  ///< that times T_CMB / T_s over its mean; no values without a spin temperature

  /// `spin` may be null. Collective.
  ObservedSignal(OutputGas& gas, const SpinHistory* spin, bool redshift_space);
};

/// Adds the signal of some cells to `values`, in mK, where hot neutral gas at the mean density has
/// `brightness`, and T_CMB / T_s has the mean `coldness`. `cold` may be empty.
void add_signal(std::span<float> values, std::span<const float> neutral,
                std::span<const float> cold, double brightness, double coldness);

}  // namespace arc
