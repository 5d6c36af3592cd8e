#pragma once

#include <cstring>

#include "core/history.hpp"
#include "core/kernel/exp_log.hpp"
#include "transport/cells/chemistry_task.hpp"
#include "transport/lists/list_kernels.hpp"

// Sums over the owned cells' gas, for the history and for the step's length.
namespace arc::kernel {

/// Proper n_H, 1/cm^3.
ARC_HD float density_at(const DensityView& view, std::ptrdiff_t cell) {
  return view.epoch[0][cell] * view.weight[0] + view.epoch[1][cell] * view.weight[1];
}

namespace gas_sum {
/// The history has the means over whole cells, and none of their swept parts.
inline constexpr int field_count = gas_field::swept;

enum : int {
  by_volume = 0,
  by_mass = field_count,
  density = 2 * field_count,
  mean_density_cells,
  mean_density_temperature,
  rate,
  ionized_rate,
  ionized_hii,
  hii_squared,
  histogram,  ///< cells by the number of thresholds that they exceed
  count = histogram + History::threshold_count + 1
};
}  // namespace gas_sum

/// In interleaved parts, which run side by side on any processor and give the same bits.
template <class Term>
ARC_HD double sum_over_run(const Run& run, const Term& term) {
  constexpr int ways = 8;
  double parts[ways] = {};
  std::ptrdiff_t i = 0;
#ifndef __CUDA_ARCH__
  for (; i + ways <= run.size(); i += ways) {
#pragma omp simd
    for (int k = 0; k < ways; ++k) parts[k] += term(run[i + k]);
  }
#endif
  for (; i < run.size(); ++i) parts[0] += term(run[i]);
  double sum = 0;
  for (const double part : parts) sum += part;
  return sum;
}

struct SumGas {
  static constexpr int width = gas_sum::count;
  /// Cells within this share of the mean density count as being at it.
  static constexpr float near_mean_density = 0.05F;

  DeviceSpan<const float> field[gas_sum::field_count];  ///< empty for those that the gas lacks
  DeviceSpan<const float> rate;
  DensityView density;
  float mean_density;

  /// One cell stands for all if they are alike, as most are in dark, uniform gas.
  ARC_HD void operator()(const Run& run, double* sums) const {
    bool alike =
        is_even(run, rate) && is_even(run, density.epoch[0]) && is_even(run, density.epoch[1]);
    for (const auto& values : field) alike = alike && is_even(run, values);
    add_cells(alike ? run.first_alone() : run, sums);
    for (int k = 0; alike && k < width; ++k) sums[k] *= static_cast<double>(run.size());
  }

  /// Not worth asking on a GPU, where a run's cells are far apart.
  ARC_HD static bool is_even([[maybe_unused]] const Run& run,
                             [[maybe_unused]] const DeviceSpan<const float>& values) {
#ifdef __CUDA_ARCH__
    return false;
#else
    return values.empty() || std::memcmp(values.data() + run[0], values.data() + run[1],
                                         (run.size() - 1) * sizeof(float)) == 0;
#endif
  }

  ARC_HD void add_cells(const Run& run, double* sums) const {
    using Cell = std::ptrdiff_t;
    const auto n = [this](Cell i) { return density_at(density, i); };
    for (int f = 0; f < gas_sum::field_count; ++f) {
      const float* values = field[f].data();
      if (field[f].empty()) continue;
      sums[gas_sum::by_volume + f] = sum_over_run(run, [&](Cell i) { return values[i]; });
      sums[gas_sum::by_mass + f] =
          sum_over_run(run, [&](Cell i) { return double{values[i]} * n(i); });
    }
    const auto typical = [&](Cell i) {
      return static_cast<float>(abs(n(i) - mean_density) < near_mean_density * mean_density);
    };
    sums[gas_sum::density] = sum_over_run(run, n);
    sums[gas_sum::mean_density_cells] = sum_over_run(run, typical);
    sums[gas_sum::mean_density_temperature] =
        sum_over_run(run, [&](Cell i) { return typical(i) * field[gas_field::temperature][i]; });
    sums[gas_sum::rate] = sum_over_run(run, [&](Cell i) { return rate[i]; });
    add_ionized_cells(run, sums);
  }

  ARC_HD void add_ionized_cells(const Run& run, double* sums) const {
    using Cell = std::ptrdiff_t;
    const float* hii = field[gas_field::hii].data();
    Cell barely_ionized = 0;
    for (Cell i = 0; i < run.size(); ++i) {
      barely_ionized += static_cast<int>(hii[run[i]] > 0) & static_cast<int>(hii[run[i]] <= 0.01F);
    }
    if (barely_ionized == run.size()) {  // as in most of a dark box
      sums[gas_sum::histogram + 1] = static_cast<double>(run.size());
      return;
    }
    // In four parts, since neighbours often fall in the same bin.
    constexpr int bins = History::threshold_count + 1;
    int counts[4][bins] = {};
    for (Cell i = 0; i < run.size(); ++i) ++counts[i % 4][thresholds_exceeded(hii[run[i]])];
    for (int k = 0; k < bins; ++k) {
      sums[gas_sum::histogram + k] = counts[0][k] + counts[1][k] + counts[2][k] + counts[3][k];
    }
    const auto ionized = [&](Cell i) { return static_cast<float>(hii[i] > 0.5F); };
    const auto ions = [&](Cell i) { return double{ionized(i) * hii[i] * density_at(density, i)}; };
    sums[gas_sum::ionized_rate] = sum_over_run(run, [&](Cell i) { return ionized(i) * rate[i]; });
    sums[gas_sum::ionized_hii] = sum_over_run(run, ions);
    sums[gas_sum::hii_squared] = sum_over_run(run, [&](Cell i) { return ions(i) * ions(i); });
  }

  ARC_HD static int thresholds_exceeded(float fraction) {
    const double hundredths = fraction * 100.0;
    const int whole = static_cast<int>(hundredths);
    return whole + (hundredths > whole ? 1 : 0) + (fraction > 0.999 ? 1 : 0) +
           (fraction > 0.9999 ? 1 : 0);
  }
};

/// Of a cell's optical depth, or of the neutral fraction of a thick cell relative to itself.
struct LargestChange {
  static constexpr int width = 1;

  DeviceSpan<const float> before;  ///< x_HI
  DeviceSpan<const float> after;
  DensityView density;
  double column;  ///< the depth of a neutral cell, per n_H
  bool of_depth;
  double thick_depth;
  double least_neutral_share;

  ARC_HD void operator()(const Run& run, double* largest) const {
    for (std::ptrdiff_t k = 0; k < run.size(); ++k) {
      const std::ptrdiff_t i = run[k];
      const double full = density_at(density, i) * column;
      const double change = abs(after[i] - before[i]);
      if (of_depth) {
        *largest = greater(*largest, full * change);
      } else if (full * before[i] > thick_depth) {
        const double neutral = min(before[i], after[i]) + least_neutral_share * before[i];
        *largest = greater(*largest, change / neutral);
      }
    }
  }
};

}  // namespace arc::kernel
