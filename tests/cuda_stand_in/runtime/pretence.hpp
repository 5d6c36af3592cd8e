#pragma once

#include <cstddef>

// The hardware that the stand-in poses as. Each environment variable holds one whole number for all
// ranks, or a list such as 1,0 with a number for each. They are read anew at every call.
namespace arc::stand_in {

/// ARC_STAND_IN_DEVICES; 1 by default. A device's number fixes its UUID, so ranks that choose the
/// same number seem to share it.
int device_count();

/// ARC_STAND_IN_MEMORY, in bytes; 16 GB by default. Only this process's allocations use it up.
std::size_t device_bytes();

/// ARC_STAND_IN_CAPABILITY; 90 by default, for compute capability 9.0.
int compute_capability();

}  // namespace arc::stand_in
