#include "cuda_stand_in/runtime/context.hpp"

#include <cstdio>
#include <cstdlib>

#include "core/errors.hpp"

namespace arc::stand_in {

Context::~Context() {
  if (std::getenv("ARC_STAND_IN_COUNTS") != nullptr) std::fputs(counts.describe().c_str(), stderr);
}

cudaError_t Context::refuse(cudaError_t status, const std::string& cause) {
  errors.push_back(cause);
  last_status = status;
  return status;
}

cudaError_t Context::attempt(cudaError_t status, const std::function<void()>& work) {
  try {
    work();
    return cudaSuccess;
  } catch (const Error& error) {
    return refuse(status, error.what());
  }
}

cudaError_t Context::synchronise() {
  ++counts.synchronisations;
  return fault.empty() ? cudaSuccess : refuse(cudaErrorIllegalAddress, fault);
}

Context& context() {
  static Context the_context;
  return the_context;
}

}  // namespace arc::stand_in

using arc::stand_in::context;

cudaError_t cudaGetLastError() {
  return std::exchange(context().last_status, cudaSuccess);
}

/// Unlike the real one, it describes the latest failure in full.
const char* cudaGetErrorString(cudaError_t status) {
  const std::vector<std::string>& errors = context().errors;
  return status == cudaSuccess || errors.empty() ? "no error" : errors.back().c_str();
}

cudaError_t cudaDeviceSynchronize() {
  return context().synchronise();
}
