#pragma once

#include <memory>
#include <string>
#include <vector>

#include "transport/device.hpp"

namespace arc {

/// Those that this build and this processor both have, widest first; the last is "scalar".
std::vector<std::string> instruction_sets();

/// Threads and vector instructions. An empty `instruction_set` takes the environment's ARC_SIMD,
/// or else the widest.
std::unique_ptr<Device> make_cpu_device(const std::string& instruction_set = "");

/// The rays that a rank's queues should hold at most.
double cpu_ray_budget(const kernel::Domain& domain);

}  // namespace arc
