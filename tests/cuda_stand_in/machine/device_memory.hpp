#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

namespace arc::stand_in {

using Address = std::uint64_t;

/// What memory holds before it is written: NaN as a float or a double, and -1 as an integer.
inline constexpr std::byte poison{0xFF};

/// The global memory of the pretended device.
///
/// Its addresses lie above any that the host can map, so the host faults if it follows one. Each
/// allocation is alone in a range of 16 GB that is never used again, so an address tells which
/// allocation it came from even when it is far outside it, or after it is freed. Pages are made at
/// their first use, so large buffers cost nothing. A bad access throws an Error that describes it.
class DeviceMemory {
 public:
  static constexpr std::size_t largest_allocation = std::size_t{1} << 33U;

  DeviceMemory() = default;
  DeviceMemory(const DeviceMemory&) = delete;
  ~DeviceMemory();

  static bool is_device_address(Address address) { return address >> 55U == 1; }

  Address allocate(std::size_t bytes);
  void release(Address address);
  std::size_t bytes_in_use() const { return bytes_in_use_; }

  void read(Address from, std::span<std::byte> to);
  void write(Address to, std::span<const std::byte> from);
  void fill(Address to, std::byte value, std::size_t bytes);

  /// Where a kernel's access of 1, 2, 4, 8 or 16 bytes goes. Several threads may call it at once.
  std::byte* locate(Address address, std::size_t bytes) {
    if (!holds(address, bytes) || address % bytes != 0) refuse(address, bytes);
    return byte_at(address);
  }

 private:
  static constexpr Address first_range = Address{1} << 55U;
  static constexpr Address range_bytes = 2 * largest_allocation;
  static constexpr std::size_t page_bytes = 65536;

  struct Page {
    std::atomic<std::byte*> data = nullptr;
    std::byte filling = poison;  ///< of a page that has no data yet
  };
  struct Allocation {
    std::size_t bytes = 0;
    bool is_live = true;
    std::vector<Page> pages;
  };

  static std::size_t number_of(Address address) { return (address - first_range) / range_bytes; }
  /// An allocation starts in the middle of its range. An address before it gives a huge offset.
  static std::size_t offset_of(Address address) { return address % range_bytes - range_bytes / 2; }

  bool holds(Address address, std::size_t bytes) const {
    if (number_of(address) >= allocations_.size()) return false;
    const Allocation& allocation = allocations_[number_of(address)];
    return allocation.is_live && bytes <= allocation.bytes &&
           offset_of(address) <= allocation.bytes - bytes;
  }
  Page& page_at(Address address) {
    return allocations_[number_of(address)].pages[offset_of(address) / page_bytes];
  }
  std::byte* byte_at(Address address) {
    std::byte* data = page_at(address).data.load(std::memory_order_acquire);
    return (data != nullptr ? data : make_page(address)) + address % page_bytes;
  }
  std::byte* make_page(Address address);
  [[noreturn]] void refuse(Address address, std::size_t bytes) const;

  /// Checks the range, then calls visit(address, bytes before it, bytes) for its part in each page.
  template <class Visit>
  void for_each_piece(Address first, std::size_t bytes, const Visit& visit);

  std::vector<Allocation> allocations_;
  std::size_t bytes_in_use_ = 0;
  std::mutex making_page_;
};

}  // namespace arc::stand_in
