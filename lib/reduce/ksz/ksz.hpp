#pragma once

#include "reduce/ksz/ksz_map.hpp"
#include "reduce/ksz/ksz_power.hpp"
#include "reduce/sight_lines/output_gas.hpp"

namespace arc {

/// The power of one output's flows, on the root. With a `map`, also adds the output to that; it has
/// this `position` in the run. Collective.
FlowPower measure_flows(OutputGas& gas, KszMap* map, std::size_t position);

}  // namespace arc
