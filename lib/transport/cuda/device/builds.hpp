#pragma once

#include <memory>
#include <string>

#include "transport/device.hpp"

// The two builds of gpu_device.cu.

namespace arc::gpu {
std::string why_unusable();
std::unique_ptr<Device> make_device(int local_rank, std::size_t wave);
}  // namespace arc::gpu

namespace arc::gpu_on_host {
std::unique_ptr<Device> make_device(int local_rank, std::size_t wave);
}  // namespace arc::gpu_on_host
