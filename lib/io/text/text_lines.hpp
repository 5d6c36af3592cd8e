#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/files/byte_stream.hpp"
#include "io/files/stretch.hpp"

namespace arc {

/// The lines of a text file, streamed as UTF-8. It reads UTF-8, UTF-16 and UTF-32 in either byte
/// order, drops byte-order marks, and ends a line at LF, CRLF or CR. Bytes of a legacy code page
/// pass unchanged, and gzip is unpacked. Binary data and overlong lines are InputErrors.
class TextLines {
 public:
  static constexpr std::size_t max_line_bytes = std::size_t{1} << 20U;

  explicit TextLines(const Path& path, std::size_t longest = max_line_bytes);
  /// `name` stands for the file in messages.
  TextLines(std::string_view bytes, std::string name, std::size_t longest = max_line_bytes);

  /// False at the end. The view lasts until the next call.
  bool next(std::string_view& line);
  /// Of the line last read, from 1.
  std::int64_t number() const { return number_; }
  const std::string& name() const { return name_; }

  /// Whether reading can start anywhere, which gzip and wide characters prevent. Known once a line
  /// has been read.
  bool is_divisible() const { return unit_bytes_ == 1 && !stream_.is_packed(); }
  /// Keeps to the lines that start in a stretch of the bytes. Those that have been read belong to
  /// the first stretch.
  void keep_to(const Stretch& stretch);

 private:
  void detect_encoding();
  bool read_more();
  void decode_wide();
  /// Of the next line in a divisible file.
  std::uint64_t offset() const { return bytes_read_ - (text_.size() - start_); }

  ByteStream stream_;
  std::string name_;
  std::size_t longest_;
  std::size_t unit_bytes_ = 0;  ///< of a code unit; 0 until detected
  bool big_endian_ = false;
  std::string undecoded_;
  std::string text_;
  std::size_t start_ = 0;
  std::int64_t number_ = 0;
  std::uint64_t bytes_read_ = 0;      ///< the stream's place
  std::optional<std::uint64_t> end_;  ///< of the stretch
};

/// A whole file as UTF-8, each line ended by LF. A file over `max_bytes` is refused unread.
std::string read_text(const Path& path, std::size_t max_bytes);

/// The same for bytes in memory.
std::string decode_text(std::string_view bytes, const std::string& name);

}  // namespace arc
