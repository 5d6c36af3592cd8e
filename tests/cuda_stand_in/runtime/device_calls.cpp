// The calls that find and describe devices.

#include <fmt/format.h>

#include "cuda_stand_in/runtime/context.hpp"
#include "cuda_stand_in/runtime/pretence.hpp"

using arc::stand_in::context;

namespace {

cudaError_t check_device(int device) {
  if (device >= 0 && device < arc::stand_in::device_count()) return cudaSuccess;
  return context().refuse(cudaErrorInvalidDevice, fmt::format("there is no device {}", device));
}

}  // namespace

cudaError_t cudaGetDeviceCount(int* count) {
  *count = arc::stand_in::device_count();
  if (*count > 0) return cudaSuccess;
  return context().refuse(cudaErrorNoDevice, "no CUDA-capable device is detected");
}

/// All the devices of a process have the same memory.
cudaError_t cudaSetDevice(int device) {
  return check_device(device);
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  *properties = {};
  fmt::format_to(properties->name, "a stand-in that interprets PTX");
  properties->uuid.bytes[0] = static_cast<char>(1 + device);
  return check_device(device);
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int device) {
  const int capability = arc::stand_in::compute_capability();
  const std::map<int, int> known{{cudaDevAttrComputeCapabilityMajor, capability / 10},
                                 {cudaDevAttrComputeCapabilityMinor, capability % 10},
                                 {cudaDevAttrMultiProcessorCount, 40},
                                 {cudaDevAttrMaxThreadsPerMultiProcessor, 1024}};
  if (!known.contains(attribute)) {
    return context().refuse(cudaErrorNotSupported, "the stand-in does not know this attribute");
  }
  *value = known.at(attribute);
  return check_device(device);
}
