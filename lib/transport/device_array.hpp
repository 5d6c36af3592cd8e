#pragma once

#include <span>
#include <utility>
#include <vector>

#include "transport/device.hpp"

namespace arc {

/// An array in a device's memory, zero to begin with.
template <class T>
class DeviceArray {
 public:
  DeviceArray() = default;
  DeviceArray(Device& device, std::size_t size)
      : device_(&device),
        data_(size > 0 ? static_cast<T*>(device.allocate(size * sizeof(T))) : nullptr),
        size_(size) {}
  DeviceArray(Device& device, const std::vector<T>& values) : DeviceArray(device, values.size()) {
    assign(values);
  }
  DeviceArray(DeviceArray&& other) noexcept { swap(other); }
  DeviceArray& operator=(DeviceArray&& other) noexcept {
    swap(other);
    return *this;
  }
  ~DeviceArray() {
    if (data_ != nullptr) device_->release(data_, size_ * sizeof(T));
  }

  DeviceSpan<T> span() const { return DeviceSpan<T>::vouch_for(data_, size_); }
  std::size_t size() const { return size_; }

  void assign(std::span<const T> values) {
    if (!values.empty()) device_->upload(data_, values.data(), values.size_bytes());
  }

  void clear() {
    if (size_ > 0) device_->clear(data_, size_ * sizeof(T));
  }

  std::vector<T> to_host() const {
    std::vector<T> copy(size_);
    if (size_ > 0) device_->download(copy.data(), data_, size_ * sizeof(T));
    return copy;
  }

  /// The values where the host can read them: in place if it can, or else in `copy`.
  std::span<const T> on_host(std::vector<T>& copy) const {
    if (size_ == 0 || device_->shares_host_memory()) return {data_, size_};
    copy = to_host();
    return copy;
  }

 private:
  void swap(DeviceArray& other) noexcept {
    std::swap(device_, other.device_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  Device* device_ = nullptr;
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace arc
