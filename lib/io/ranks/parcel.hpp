#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "io/files/path.hpp"
#include "parallel/communicator.hpp"

namespace arc {

/// Values as bytes, for another rank of the same program. The same calls pack and unpack, so a type
/// lists its members once, in a function `carry_members(Parcel&, T&)` beside it.
class Parcel {
 public:
  /// For packing.
  Parcel() = default;
  /// For unpacking.
  explicit Parcel(Bytes bytes) : bytes_(std::move(bytes)), unpacked_(0) {}

  const Bytes& bytes() const { return bytes_; }

  template <class... T>
  void carry(T&... values) {
    (carry_one(values), ...);
  }

 private:
  template <class T>
  void carry_one(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      carry_bytes(std::as_writable_bytes(std::span(&value, 1)));
    } else {
      carry_members(*this, value);
    }
  }

  template <class T>
  void carry_one(std::optional<T>& value) {
    bool is_there = value.has_value();
    carry_one(is_there);
    if (!is_there) return value.reset();
    if (!value) value.emplace();
    carry_one(*value);
  }

  template <class T>
  void carry_one(std::vector<T>& values) {
    carry_size(values);
    for (T& value : values) carry_one(value);
  }

  void carry_one(std::string& text) {
    carry_size(text);
    carry_bytes(std::as_writable_bytes(std::span(text)));
  }

  void carry_one(Path& path) {
    std::string text = path.string();
    carry_one(text);
    path = text;
  }

  template <class List>
  void carry_size(List& list) {
    std::size_t size = list.size();
    carry_one(size);
    list.resize(size);
  }

  void carry_bytes(std::span<std::byte> own) {
    if (unpacked_) {
      std::copy_n(bytes_.data() + *unpacked_, own.size(), own.data());
      *unpacked_ += own.size();
    } else {
      bytes_.resize(bytes_.size() + own.size());
      std::ranges::copy(own, bytes_.data() + bytes_.size() - own.size());
    }
  }

  Bytes bytes_;
  std::optional<std::size_t> unpacked_;
};

}  // namespace arc
