#pragma once

#include <memory>
#include <string>

#include "transport/device.hpp"

// Messages are made outside thrust_device.cu, since nvcc cannot compile every version of fmt.
namespace arc {
[[noreturn]] void report_failed_call(const char* call, const char* cause);
void report_failed_release(const char* cause);
void require_device_memory(const std::string& device, double needed, double available);
}  // namespace arc

// The two builds of thrust_device.cu.

namespace arc::gpu {
std::string why_unusable();
std::unique_ptr<Device> make_device(int local_rank, std::size_t wave);
}  // namespace arc::gpu

namespace arc::gpu_on_host {
std::unique_ptr<Device> make_device(int local_rank, std::size_t wave);
}  // namespace arc::gpu_on_host
