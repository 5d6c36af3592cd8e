#pragma once

#include "cuda/device/runtime.hpp"
#include "transport/cells/chemistry_task.hpp"

// Compiled on its own, since it takes longer than all other kernels together.
namespace arc::ARC_GPU {

/// Each thread's arrays by bin are in local memory, so the usual case gets small ones.
inline constexpr int few_bins = 24;

/// Thread i solves the cells i, i + threads, ..., and adds its sums to partial[tally][thread].
void launch_chemistry(const kernel::ChemistryTask& task, std::ptrdiff_t threads,
                      DeviceSpan<double> partial);

}  // namespace arc::ARC_GPU
