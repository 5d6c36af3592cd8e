// The calls that allocate, fill and copy memory.

#include "core/errors.hpp"
#include "cuda_stand_in/runtime/context.hpp"
#include "cuda_stand_in/runtime/pretence.hpp"

namespace arc::stand_in {
namespace {

Address as_address(const void* pointer) {
  return std::bit_cast<Address>(pointer);
}

std::size_t free_bytes() {
  return device_bytes() - std::min(device_bytes(), context().memory.bytes_in_use());
}

void require_host_memory(const void* pointer) {
  if (pointer == nullptr || DeviceMemory::is_device_address(as_address(pointer))) {
    fail("{:#x} is on the host's side of a copy, but is not host memory", as_address(pointer));
  }
}

/// Returns the count that this copy belongs to.
Traffic& move_bytes(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
  DeviceMemory& memory = context().memory;
  if (kind == cudaMemcpyHostToDevice) {
    require_host_memory(from);
    memory.write(as_address(to), {static_cast<const std::byte*>(from), bytes});
    return context().counts.to_device;
  }
  if (kind == cudaMemcpyDeviceToHost) {
    require_host_memory(to);
    memory.read(as_address(from), {static_cast<std::byte*>(to), bytes});
    return context().counts.to_host;
  }
  if (kind != cudaMemcpyDeviceToDevice) fail("the stand-in must be told a copy's direction");
  if (as_address(to) < as_address(from) + bytes && as_address(from) < as_address(to) + bytes) {
    fail("the two sides of a copy overlap");
  }
  std::vector<std::byte> between(bytes);
  memory.read(as_address(from), between);
  memory.write(as_address(to), between);
  return context().counts.on_device;
}

}  // namespace

extern "C" {

cudaError_t cudaMemGetInfo(std::size_t* available, std::size_t* total) {
  *available = free_bytes();
  *total = device_bytes();
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** pointer, std::size_t bytes) {
  return context().attempt(cudaErrorMemoryAllocation, [&] {
    if (bytes > free_bytes()) fail("out of memory");
    *pointer = std::bit_cast<void*>(context().memory.allocate(bytes));
    ++context().counts.allocations;
  });
}

cudaError_t cudaFree(void* pointer) {
  const cudaError_t status = context().attempt(cudaErrorInvalidValue, [&] {
    if (pointer != nullptr) context().memory.release(as_address(pointer));
  });
  return status != cudaSuccess ? status : context().synchronise();
}

cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
  if (kind != cudaMemcpyDeviceToDevice) {
    if (const cudaError_t status = context().synchronise(); status != cudaSuccess) return status;
  }
  if (bytes == 0) return cudaSuccess;
  return context().attempt(cudaErrorInvalidValue, [&] {
    Traffic& traffic = move_bytes(to, from, bytes, kind);
    ++traffic.copies;
    traffic.bytes += static_cast<std::int64_t>(bytes);
  });
}

/// With the host's ordinary memory it may wait as cudaMemcpy does.
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t /*stream*/) {
  return cudaMemcpy(to, from, bytes, kind);
}

cudaError_t cudaMemsetAsync(void* to, int value, std::size_t bytes, cudaStream_t /*stream*/) {
  return context().attempt(cudaErrorInvalidValue, [&] {
    context().memory.fill(as_address(to), static_cast<std::byte>(value), bytes);
  });
}
}

}  // namespace arc::stand_in
