#pragma once

#include "core/kernel/atomics.hpp"
#include "transport/lists/list_kernels.hpp"

// An emission grid holds each owned cell's photons/s, in a unit that keeps them within a float.
namespace arc::kernel {

struct LitCell {
  std::size_t cell;
  float rate;
};

/// The sum of the cells, and of their squares.
struct SumEmission {
  static constexpr int width = 2;

  DeviceSpan<const float> grid;

  ARC_HD void operator()(const Run& run, double* sums) const {
    for (std::ptrdiff_t i = 0; i < run.size(); ++i) {
      const double value = grid[run[i]];
      sums[0] += value;
      sums[1] += value * value;
    }
  }
};

/// Counts the cells above each of a rising series of thresholds.
struct CountBrightCells {
  static constexpr int width = 16;
  static constexpr double step = 1.25;

  DeviceSpan<const float> grid;
  double first_threshold;

  ARC_HD void operator()(const Run& run, double* counts) const {
    for (std::ptrdiff_t i = 0; i < run.size(); ++i) {
      double threshold = first_threshold;
      for (int k = 0; k < width && grid[run[i]] > threshold; ++k, threshold *= step) ++counts[k];
    }
  }
};

/// Lists those above one threshold, in any order.
struct ListBrightCells {
  DeviceSpan<const float> grid;
  double threshold;
  DeviceSpan<LitCell> list;
  DeviceSpan<unsigned> length;

  ARC_HD void operator()(std::ptrdiff_t cell) const {
    if (grid[cell] > threshold)
      list[take_places(length[0], 1)] = {static_cast<std::size_t>(cell), grid[cell]};
  }
};

/// Moves the listed cells' rates from the grid to the list.
struct TakeOutCells {
  DeviceSpan<float> grid;
  DeviceSpan<LitCell> list;

  ARC_HD void operator()(std::ptrdiff_t i) const {
    list[i].rate = grid[list[i].cell];
    grid[list[i].cell] = 0;
  }
};

/// Adds a blend of two grids, either of which may be empty, and counts the cells that shine.
struct AddBlendedGrids {
  static constexpr int width = 1;

  DeviceSpan<const float> values[2];
  double weight[2];
  DeviceSpan<float> grid;

  ARC_HD void operator()(const Run& run, double* count) const {
    std::ptrdiff_t shining = 0;
    for (std::ptrdiff_t i = 0; i < run.size(); ++i) {
      const std::ptrdiff_t cell = run[i];
      double rate = 0;
      for (int slot = 0; slot < 2; ++slot) {
        if (!values[slot].empty()) rate += weight[slot] * values[slot][cell];
      }
      grid[cell] += static_cast<float>(rate);
      shining += rate > 0 ? 1 : 0;
    }
    *count = static_cast<double>(shining);
  }
};

}  // namespace arc::kernel
