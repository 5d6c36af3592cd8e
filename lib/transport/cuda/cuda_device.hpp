#pragma once

#include <memory>
#include <string>

#include "transport/device.hpp"

namespace arc {

/// The rays of one launch. The queue on the device holds 16 times as many.
inline constexpr std::size_t default_wave = std::size_t{1} << 18U;

/// Empty if a GPU can be used.
std::string why_no_gpu();

/// The ranks of a node take its GPUs in turn, by `local_rank`.
std::unique_ptr<Device> make_cuda_device(int local_rank, std::size_t wave = default_wave);

bool has_cuda_host();

/// The CUDA back end's own source, run by OpenMP threads.
std::unique_ptr<Device> make_cuda_host_device(std::size_t wave = default_wave / 8);

}  // namespace arc
