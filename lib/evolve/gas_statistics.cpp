#include "evolve/gas_statistics.hpp"

#include <limits>

namespace arc {
namespace {

/// Cells within this share of the mean density count as being at it.
constexpr float near_mean_density = 0.05F;

namespace sum {
enum : int {
  by_volume = 0,
  by_mass = GasPlanes::plane_count,
  density = 2 * GasPlanes::plane_count,
  mean_density_cells,
  mean_density_temperature,
  rate,
  ionized_rate,
  ionized_hii,
  hii_squared,
  histogram,  ///< cells by the number of thresholds that they exceed
  count = histogram + History::threshold_count + 1
};
}  // namespace sum

using Sums = std::array<double, sum::count>;

/// n_H where the host can read it.
class HostDensity {
 public:
  HostDensity(const Matter& matter, double time)
      : view_(matter.density({time, time})),
        early_(matter.overdensity(0).on_host(copies_[0])),
        late_(matter.overdensity(1).on_host(copies_[1])) {}

  std::size_t size() const { return early_.size(); }
  float operator[](std::size_t i) const {
    return early_[i] * view_.weight[0] + late_[i] * view_.weight[1];
  }

 private:
  std::array<std::vector<float>, 2> copies_;
  kernel::DensityView view_;
  std::span<const float> early_;
  std::span<const float> late_;
};

/// In four interleaved parts, which run in parallel on any processor and give the same bits.
template <class Term>
double sum_of(std::size_t first, std::size_t last, const Term& term) {
  std::array<double, 4> parts{};
  std::size_t i = first;
  for (; i + 4 <= last; i += 4) {
    for (std::size_t k = 0; k < 4; ++k) parts[k] += term(i + k);
  }
  for (; i < last; ++i) parts[0] += term(i);
  return (parts[0] + parts[1]) + (parts[2] + parts[3]);
}

int thresholds_exceeded(float fraction) {
  const double hundredths = fraction * 100.0;
  const int whole = static_cast<int>(hundredths);
  return whole + (hundredths > whole ? 1 : 0) + (fraction > 0.999 ? 1 : 0) +
         (fraction > 0.9999 ? 1 : 0);
}

Sums sum_cells(std::span<const std::span<const float>> planes, std::span<const float> rate,
               const HostDensity& density, float mean_density, std::size_t first,
               std::size_t last) {
  Sums sums{};
  const auto total = [&](const auto& term) { return sum_of(first, last, term); };
  std::vector<float> n(last - first);
  for (std::size_t i = first; i < last; ++i) n[i - first] = density[i];
  for (std::size_t plane = 0; plane < planes.size(); ++plane) {
    const float* values = planes[plane].data();
    sums[sum::by_volume + plane] = total([&](std::size_t i) { return values[i]; });
    sums[sum::by_mass + plane] =
        total([&](std::size_t i) { return double{values[i]} * n[i - first]; });
  }
  const float* hii = planes[GasPlanes::hii].data();
  const float* temperature = planes[GasPlanes::temperature].data();
  const auto typical = [&](std::size_t i) {
    return static_cast<float>(std::abs(n[i - first] - mean_density) <
                              near_mean_density * mean_density);
  };
  sums[sum::density] = total([&](std::size_t i) { return n[i - first]; });
  sums[sum::mean_density_cells] = total(typical);
  sums[sum::mean_density_temperature] =
      total([&](std::size_t i) { return typical(i) * temperature[i]; });
  sums[sum::rate] = total([&](std::size_t i) { return rate[i]; });
  const auto ionized = [&](std::size_t i) { return static_cast<float>(hii[i] > 0.5F); };
  const auto ions = [&](std::size_t i) { return double{ionized(i) * hii[i] * n[i - first]}; };
  sums[sum::ionized_rate] = total([&](std::size_t i) { return ionized(i) * rate[i]; });
  sums[sum::ionized_hii] = total(ions);
  sums[sum::hii_squared] = total([&](std::size_t i) { return ions(i) * ions(i); });
  std::array<std::array<int, History::threshold_count + 1>, 4> counts{};
  for (std::size_t i = first; i < last; ++i) ++counts[i % 4][thresholds_exceeded(hii[i])];
  for (const auto& part : counts) {
    for (std::size_t k = 0; k < part.size(); ++k) sums[sum::histogram + k] += part[k];
  }
  return sums;
}

}  // namespace

GasStatistics measure_gas(const GasPlanes& gas, const DeviceArray<float>& rate,
                          const Matter& matter, double time, const Decomposition& decomposition) {
  std::vector<std::vector<float>> copies(gas.count() + 1);
  std::vector<std::span<const float>> planes(gas.count());
  for (int plane = 0; plane < gas.count(); ++plane)
    planes[plane] = gas[plane].on_host(copies[plane]);
  const std::span<const float> rates = rate.on_host(copies.back());
  const HostDensity density(matter, time);
  const auto mean_density = static_cast<float>(matter.mean_density(time));

  constexpr std::size_t run = 8192;
  std::vector<Sums> parts((density.size() + run - 1) / run);
#pragma omp parallel for schedule(dynamic, 4)
  for (std::size_t k = 0; k < parts.size(); ++k) {
    parts[k] = sum_cells(planes, rates, density, mean_density, k * run,
                         std::min((k + 1) * run, density.size()));
  }
  Sums sums{};
  for (std::size_t k = 0; k < parts.size() && decomposition.is_first_replica(); ++k) {
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += parts[k][i];
  }
  decomposition.ranks().reduce(sums, Reduction::sum);

  const double cells = std::pow(decomposition.domain().cells, 3);
  GasStatistics result;
  result.total_density = sums[sum::density];
  for (int plane = 0; plane < gas.count(); ++plane) {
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
  if (ions > 0)
    result.clumping = sums[sum::hii_squared] * result.filling[50] * cells / (ions * ions);
  result.temperature_at_mean_density =
      sums[sum::mean_density_cells] > 0
          ? sums[sum::mean_density_temperature] / sums[sum::mean_density_cells]
          : std::numeric_limits<double>::quiet_NaN();
  result.rate = sums[sum::rate] / cells;
  result.rate_in_ionized_gas = sums[sum::ionized_rate] / std::max(result.filling[50] * cells, 1.0);
  return result;
}

std::vector<float> density_at(const Matter& matter, double time) {
  const HostDensity density(matter, time);
  std::vector<float> values(density.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = density[i];
  return values;
}

double largest_change(StepControl control, const GasPlanes& start, const GasPlanes& end,
                      const std::vector<float>& density, double column, const Communicator& ranks) {
  std::array<std::vector<float>, 2> copies;
  const std::span<const float> before = start[GasPlanes::hi].on_host(copies[0]);
  const std::span<const float> after = end[GasPlanes::hi].on_host(copies[1]);
  double largest = 0;
#pragma omp parallel for reduction(max : largest)
  for (std::size_t i = 0; i < density.size(); ++i) {
    const double full = density[i] * column;
    const double change = std::abs(after[i] - before[i]);
    if (control == StepControl::intensity) {
      largest = std::max(largest, full * change);
    } else if (full * before[i] > 0.5) {
      largest = std::max(largest, change / (std::min(before[i], after[i]) + 1e-3 * before[i]));
    }
  }
  return ranks.reduced(largest, Reduction::max);
}

}  // namespace arc
