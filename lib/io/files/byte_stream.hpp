#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "io/files/path.hpp"

namespace arc {

/// A gzip file may unpack to this many bytes, plus `most_gzip_ratio` for each byte of it read so
/// far. Tables of numbers shrink by 2 to 10 times.
inline constexpr std::uint64_t free_gzip_bytes = std::uint64_t{32} << 20U;
inline constexpr std::uint64_t most_gzip_ratio = 100;

bool is_gzip(std::string_view start);

/// A file's bytes in order, unpacked as they are read if it is gzip. Failures are InputErrors.
class ByteStream {
 public:
  explicit ByteStream(const Path& path);
  /// `name` stands for the file in messages.
  ByteStream(std::string_view bytes, const std::string& name);
  ByteStream(ByteStream&&) noexcept;
  ~ByteStream();

  /// Returns how many were read: fewer than `count` only at the end.
  std::size_t read(char* bytes, std::size_t count);
  /// The next `count` bytes, or all that are left.
  std::string take(std::size_t count);
  bool is_packed() const;

  // Of a file that is not packed.
  std::uint64_t size() const { return size_; }
  void seek(std::uint64_t offset);

 private:
  class Source;
  std::uint64_t size_;
  std::unique_ptr<Source> source_;
};

}  // namespace arc
