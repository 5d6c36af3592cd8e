#pragma once

#include <atomic>
#include <cstdint>

#include "core/kernel/host_device.hpp"

// For memory that many threads of one kernel change. The device's must be global memory.
namespace arc::kernel {

// A GPU's `red` adds without waiting for the old value, which its `atom` would return.

ARC_HD void add_atomically(double& sum, double value) {
#ifdef __CUDA_ARCH__
  asm volatile("red.global.add.f64 [%0], %1;" ::"l"(__cvta_generic_to_global(&sum)), "d"(value));
#else
  std::atomic_ref(sum).fetch_add(value, std::memory_order_relaxed);
#endif
}

ARC_HD void add_atomically(std::uint64_t& sum, std::uint64_t value) {
#ifdef __CUDA_ARCH__
  asm volatile("red.global.add.u64 [%0], %1;" ::"l"(__cvta_generic_to_global(&sum)), "l"(value));
#else
  std::atomic_ref(sum).fetch_add(value, std::memory_order_relaxed);
#endif
}

/// Reserves `count` places at the end of a list, and returns the first.
ARC_HD unsigned take_places(unsigned& length, unsigned count) {
#ifdef __CUDA_ARCH__
  return atomicAdd(&length, count);
#else
  return std::atomic_ref(length).fetch_add(count, std::memory_order_relaxed);
#endif
}

}  // namespace arc::kernel
