#include "evolve/history/gas_statistics.hpp"

#include <limits>

#include "transport/lists/lists.hpp"

namespace arc {

GasStatistics measure_gas(Device& device, const GasPlanes& gas, const DeviceArray<float>& rate,
                          const Matter& matter, double time, const Decomposition& decomposition) {
  namespace sum = kernel::gas_sum;
  kernel::SumGas term{
      {}, rate.span(), matter.density({time, time}), static_cast<float>(matter.mean_density(time))};
  for (int field = 0; field < sum::field_count; ++field) term.field[field] = gas[field].span();
  auto sums = sum_over_items(device, decomposition.is_first_replica() ? rate.size() : 0, term);
  decomposition.ranks().reduce(sums, Reduction::sum);

  const double cells = Box::cube(decomposition.domain().cells).volume();
  GasStatistics result;
  result.total_density = sums[sum::density];
  for (int plane = 0; plane < sum::field_count; ++plane) {
    result.by_volume[plane] = sums[sum::by_volume + plane] / cells;
    result.by_mass[plane] = result.total_density > 0
                                ? sums[sum::by_mass + plane] / result.total_density
                                : result.by_volume[plane];
  }
  double above = 0;
  for (int k = History::threshold_count; k > 0; --k) {
    above += sums[sum::histogram + k];
    result.filling[k - 1] = above / cells;
  }
  const double ions = sums[sum::ionized_hii];
  if (ions > 0) {
    result.clumping = sums[sum::hii_squared] * result.filling[50] * cells / (ions * ions);
  }
  result.temperature_at_mean_density =
      sums[sum::mean_density_cells] > 0
          ? sums[sum::mean_density_temperature] / sums[sum::mean_density_cells]
          : std::numeric_limits<double>::quiet_NaN();
  result.rate = sums[sum::rate] / cells;
  result.rate_in_ionized_gas = sums[sum::ionized_rate] / std::max(result.filling[50] * cells, 1.0);
  return result;
}

}  // namespace arc
