#pragma once

// The two builds differ only in which of these they include. Both give the same functions.
#ifdef __CUDACC__
#include "cuda/device/cuda_calls.hpp"
#define ARC_GPU gpu
#else
#include "cuda/device/host_calls.hpp"
#define ARC_GPU gpu_on_host
#endif

#include "transport/layout.hpp"

namespace arc::ARC_GPU {

/// Calls function(x, y, z) for cell number i of a box.
template <class Function>
ARC_HD auto at_cell(const kernel::Layout& box, std::ptrdiff_t i, const Function& function) {
  return function(box.low[0] + static_cast<int>(i % box.stride(1)),
                  box.low[1] + static_cast<int>(i % box.stride(2) / box.stride(1)),
                  box.low[2] + static_cast<int>(i / box.stride(2)));
}

}  // namespace arc::ARC_GPU
