#include "cuda_stand_in/machine/local_memory.hpp"

#include <cstring>

#include "core/errors.hpp"

namespace arc::stand_in {

LocalMemory::LocalMemory(const std::vector<std::size_t>& sizes) {
  for (const std::size_t size : sizes) {
    variables_.push_back({std::vector<std::byte>(size, poison), static_cast<std::int64_t>(size)});
  }
}

void LocalMemory::begin_life(std::size_t variable) {
  Storage& storage = variables_[variable];
  std::memset(storage.bytes.data(), std::to_integer<int>(poison), storage.bytes.size());
  storage.live_bytes = std::ssize(storage.bytes);
}

void LocalMemory::refuse(Address address, std::size_t bytes) const {
  if (address / range_bytes >= variables_.size()) fail("{:#x} is not local memory", address);
  const Storage& storage = variables_[address / range_bytes];
  const char* cause = "misaligned access";
  if (!holds(address, bytes)) cause = storage.live_bytes > 0 ? "overrun" : "use after return";
  fail("{}: {} bytes at offset {} of a local variable of {} bytes", cause, bytes,
       offset_of(address), storage.bytes.size());
}

}  // namespace arc::stand_in
