#pragma once

#include <cuda_runtime.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "core/random.hpp"
#include "cuda/device/failed_calls.hpp"

// The only caller of the CUDA runtime. All work goes to the default stream, and so is done in
// order.
namespace arc::gpu {

inline constexpr const char* backend_name = "cuda";

inline void check(cudaError_t status, const char* call) {
  if (status != cudaSuccess) report_failed_call(call, cudaGetErrorString(status));
}

inline int attribute(cudaDeviceAttr name, int device) {
  int value = 0;
  check(cudaDeviceGetAttribute(&value, name, device), "cudaDeviceGetAttribute");
  return value;
}

inline std::string find_problem() {
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status == cudaErrorInsufficientDriver) {
    return "there is no NVIDIA driver, or it is older than this build's CUDA";
  }
  if (status != cudaSuccess) return cudaGetErrorString(status);
  // Code runs on its own compute capability and later ones; on an earlier one every launch fails.
  const int oldest = std::min({__CUDA_ARCH_LIST__}) / 10;
  for (int number = 0; number < count; ++number) {
    const int capability = 10 * attribute(cudaDevAttrComputeCapabilityMajor, number) +
                           attribute(cudaDevAttrComputeCapabilityMinor, number);
    if (capability >= oldest) continue;
    return "GPU " + std::to_string(number) + " has compute capability " +
           std::to_string(capability) + ", but this build needs " + std::to_string(oldest) +
           "; hide it with CUDA_VISIBLE_DEVICES, or build with ARC_CUDA_ARCHITECTURES";
  }
  return count > 0 ? "" : "there is no CUDA device";
}

struct Selection {
  std::string description;
  /// From the UUID, since each rank may number the GPUs that it sees in its own way.
  std::uint64_t identity = 0;
  /// The driver sets a kernel's stack aside for this many threads.
  double resident_threads = 0;
};

inline Selection select_device(int local_rank) {
  int count = 0;
  check(cudaGetDeviceCount(&count), "cudaGetDeviceCount");
  const int number = local_rank % count;
  check(cudaSetDevice(number), "cudaSetDevice");
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, number), "cudaGetDeviceProperties");
  Selection selection{"GPU " + std::to_string(number) + " of " + std::to_string(count) + ", " +
                      properties.name};
  for (const char byte : properties.uuid.bytes) {
    selection.identity = mix_bits(selection.identity + static_cast<unsigned char>(byte));
  }
  selection.resident_threads =
      static_cast<double>(attribute(cudaDevAttrMultiProcessorCount, number)) *
      attribute(cudaDevAttrMaxThreadsPerMultiProcessor, number);
  return selection;
}

inline double free_memory() {
  std::size_t available = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&available, &total), "cudaMemGetInfo");
  return static_cast<double>(available);
}

inline void* allocate_block(std::size_t bytes) {
  void* memory = nullptr;
  check(cudaMalloc(&memory, bytes), "cudaMalloc");
  return memory;
}

inline void free_block(void* memory) noexcept {
  const cudaError_t status = cudaFree(memory);
  if (status != cudaSuccess) report_failed_release(cudaGetErrorString(status));
}

// These three make the host wait.

inline void copy_to_device(void* to, const void* from, std::size_t bytes) {
  check(cudaMemcpy(to, from, bytes, cudaMemcpyHostToDevice), "cudaMemcpy to the device");
}

inline void copy_to_host(void* to, const void* from, std::size_t bytes) {
  check(cudaMemcpy(to, from, bytes, cudaMemcpyDeviceToHost), "cudaMemcpy to the host");
}

inline void wait_for_device() {
  check(cudaDeviceSynchronize(), "cudaDeviceSynchronize");
}

// The rest return at once. A kernel's fault is reported by a later call.

inline void copy_on_device(void* to, const void* from, std::size_t bytes) {
  check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDeviceToDevice), "cudaMemcpyAsync");
}

inline void set_to_zero(void* memory, std::size_t bytes) {
  check(cudaMemsetAsync(memory, 0, bytes), "cudaMemsetAsync");
}

template <class Function>
__global__ void for_each_index(std::ptrdiff_t count, const Function function) {
  const std::ptrdiff_t i = static_cast<std::ptrdiff_t>(blockIdx.x) * blockDim.x + threadIdx.x;
  if (i < count) function(i);
}

/// Calls function(i) on the device for i from 0 to count - 1.
template <class Function>
void launch(std::size_t count, const Function& function) {
  // A block this small has room for the 255 registers that a thread may use.
  constexpr unsigned threads = 128;
  if (count == 0) return;
  const auto blocks = static_cast<unsigned>((count - 1) / threads + 1);
  // clang-format off
  for_each_index<<<blocks, threads>>>(static_cast<std::ptrdiff_t>(count), function);
  // clang-format on
  check(cudaGetLastError(), "a kernel's launch");
}

}  // namespace arc::gpu
