#pragma once

#include "core/history.hpp"
#include "evolve/gas/gas_fields.hpp"
#include "evolve/gas/matter.hpp"

namespace arc {

/// Means over the whole box at one time.
struct GasStatistics {
  std::array<double, gas_field::count> by_volume{};
  std::array<double, gas_field::count> by_mass{};
  double total_density = 0;  ///< n_H summed over the cells, 1/cm^3
  double temperature_at_mean_density = 0;
  double rate = 0;
  double rate_in_ionized_gas = 0;
  double clumping = 1;  ///< of HII, in ionized cells
  std::array<double, History::threshold_count> filling{};
};

/// `rate` is Gamma_HI of each cell. Collective.
GasStatistics measure_gas(Device& device, const GasPlanes& gas, const DeviceArray<float>& rate,
                          const Matter& matter, double time, const Decomposition& decomposition);

}  // namespace arc
