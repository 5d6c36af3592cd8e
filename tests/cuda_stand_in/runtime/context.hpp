#pragma once

#include <cuda_runtime_api.h>

#include <functional>
#include <list>
#include <map>

#include "cuda_stand_in/runtime/binary.hpp"
#include "cuda_stand_in/runtime/observations.hpp"

namespace arc::stand_in {

/// All that the runtime remembers. One host thread uses it at a time.
struct Context {
  /// Prints the counts if ARC_STAND_IN_COUNTS is set.
  ~Context();

  DeviceMemory memory;
  std::list<Binary> binaries;
  std::map<const void*, Kernel> kernels;  ///< by the host function that launches each
  Counts counts;

  std::vector<std::string> errors;
  cudaError_t last_status = cudaSuccess;
  std::string fault;  ///< of a kernel

  /// Notes a failed call, and returns its status.
  cudaError_t refuse(cudaError_t status, const std::string& cause);
  /// Does the work. If it throws an Error, the call fails with this status.
  cudaError_t attempt(cudaError_t status, const std::function<void()>& work);
  /// Kernels run at once here, but a GPU's host learns of a fault only when it waits.
  cudaError_t synchronise();
};

Context& context();

}  // namespace arc::stand_in
