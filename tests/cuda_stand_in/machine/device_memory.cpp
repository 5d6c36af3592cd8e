#include "cuda_stand_in/machine/device_memory.hpp"

#include <algorithm>

#include "core/errors.hpp"

namespace arc::stand_in {

DeviceMemory::~DeviceMemory() {
  for (Allocation& allocation : allocations_) {
    for (Page& page : allocation.pages) delete[] page.data.load();
  }
}

Address DeviceMemory::allocate(std::size_t bytes) {
  const Address address = first_range + allocations_.size() * range_bytes + range_bytes / 2;
  if (bytes > largest_allocation || !is_device_address(address)) {
    fail("the stand-in has no addresses left for {} bytes", bytes);
  }
  allocations_.push_back({bytes, true, std::vector<Page>((bytes + page_bytes - 1) / page_bytes)});
  bytes_in_use_ += bytes;
  return address;
}

void DeviceMemory::release(Address address) {
  if (!holds(address, 0)) refuse(address, 0);
  if (offset_of(address) != 0) fail("{:#x} is not the start of its allocation", address);
  Allocation& allocation = allocations_[number_of(address)];
  for (Page& page : allocation.pages) delete[] page.data.load();
  allocation.pages = std::vector<Page>();
  allocation.is_live = false;
  bytes_in_use_ -= allocation.bytes;
}

template <class Visit>
void DeviceMemory::for_each_piece(Address first, std::size_t bytes, const Visit& visit) {
  if (bytes > 0 && !holds(first, bytes)) refuse(first, bytes);
  for (std::size_t done = 0; done < bytes;) {
    const std::size_t piece = std::min(bytes - done, page_bytes - (first + done) % page_bytes);
    visit(first + done, done, piece);
    done += piece;
  }
}

void DeviceMemory::read(Address from, std::span<std::byte> to) {
  for_each_piece(from, to.size(), [&](Address address, std::size_t done, std::size_t bytes) {
    std::copy_n(byte_at(address), bytes, to.data() + done);
  });
}

void DeviceMemory::write(Address to, std::span<const std::byte> from) {
  for_each_piece(to, from.size(), [&](Address address, std::size_t done, std::size_t bytes) {
    std::copy_n(from.data() + done, bytes, byte_at(address));
  });
}

void DeviceMemory::fill(Address to, std::byte value, std::size_t bytes) {
  for_each_piece(to, bytes, [&](Address address, std::size_t /*done*/, std::size_t piece) {
    Page& page = page_at(address);
    if (piece == page_bytes && page.data == nullptr) {
      page.filling = value;
    } else {
      std::fill_n(byte_at(address), piece, value);
    }
  });
}

std::byte* DeviceMemory::make_page(Address address) {
  const std::lock_guard lock(making_page_);
  Page& page = page_at(address);
  if (page.data == nullptr) {
    const std::size_t bytes = std::min(page_bytes, allocations_[number_of(address)].bytes);
    auto* data = new std::byte[bytes];
    std::fill_n(data, bytes, page.filling);
    page.data = data;
  }
  return page.data;
}

void DeviceMemory::refuse(Address address, std::size_t bytes) const {
  if (number_of(address) >= allocations_.size()) {
    fail("{:#x} is not device memory: it is {}", address,
         address < page_bytes ? "a null pointer" : "a host pointer, or was never set");
  }
  const Allocation& allocation = allocations_[number_of(address)];
  const char* cause = "misaligned access";
  if (!holds(address, bytes)) cause = allocation.is_live ? "overrun" : "use after free";
  fail("{}: {} bytes at offset {} of an allocation of {} bytes", cause, bytes,
       static_cast<std::int64_t>(offset_of(address)), allocation.bytes);
}

}  // namespace arc::stand_in
