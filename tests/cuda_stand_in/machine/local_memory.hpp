#pragma once

#include <span>
#include <vector>

#include "cuda_stand_in/machine/device_memory.hpp"

namespace arc::stand_in {

/// The memory that one thread has to itself: each function's stack frame, and each parameter. Every
/// such variable is alone in a range of addresses. nvcc puts all arrays of a function into one
/// frame, so an overrun is seen only when it leaves the frame.
class LocalMemory {
 public:
  /// A generic address, which can point to any kind of memory, is a local one plus this.
  static constexpr Address window = Address{1} << 54U;

  static bool is_in_window(Address generic) { return generic >> 54U == 1; }
  static Address address_of(std::size_t variable) {
    return variable * range_bytes + range_bytes / 2;
  }

  explicit LocalMemory(const std::vector<std::size_t>& sizes);

  std::span<std::byte> bytes_of(std::size_t variable) { return variables_[variable].bytes; }

  /// A frame is poisoned when its function is called, and cannot be used after it returns.
  void begin_life(std::size_t variable);
  void end_life(std::size_t variable) { variables_[variable].live_bytes = 0; }

  std::byte* locate(Address address, std::size_t bytes) {
    if (!holds(address, bytes) || address % bytes != 0) refuse(address, bytes);
    return variables_[address / range_bytes].bytes.data() + offset_of(address);
  }

 private:
  static constexpr Address range_bytes = Address{1} << 36U;

  struct Storage {
    std::vector<std::byte> bytes;
    std::int64_t live_bytes = 0;
  };

  static std::int64_t offset_of(Address address) {
    return static_cast<std::int64_t>(address % range_bytes - range_bytes / 2);
  }
  bool holds(Address address, std::size_t bytes) const {
    return address / range_bytes < variables_.size() && offset_of(address) >= 0 &&
           offset_of(address) + static_cast<std::int64_t>(bytes) <=
               variables_[address / range_bytes].live_bytes;
  }
  [[noreturn]] void refuse(Address address, std::size_t bytes) const;

  std::vector<Storage> variables_;
};

}  // namespace arc::stand_in
