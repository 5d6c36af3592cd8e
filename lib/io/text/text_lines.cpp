#include "io/text/text_lines.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "core/errors.hpp"
#include "io/files/foreign_formats.hpp"
#include "io/files/input_file.hpp"

namespace arc {
namespace {

constexpr std::uint64_t least_text_block = std::uint64_t{1} << 12U;
constexpr std::uint64_t most_text_block = std::uint64_t{1} << 16U;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

void append_utf8(std::string& text, std::uint32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  const unsigned tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail))));
  for (unsigned left = tail; left-- > 0;) {
    text.push_back(static_cast<char>(0x80U | ((code >> (6 * left)) & 0x3FU)));
  }
}

std::string join_lines(TextLines lines, std::size_t max_bytes) {
  std::string text;
  for (std::string_view line; lines.next(line);) {
    text.append(line).push_back('\n');
    if (text.size() <= max_bytes) continue;
    reject("{}: unpacks to over the limit of {} bytes; check that this is the right file",
           lines.name(), max_bytes);
  }
  return text;
}

}  // namespace

TextLines::TextLines(const Path& path, std::size_t longest)
    : stream_(path), name_(path.string()), longest_(longest) {}

TextLines::TextLines(std::string_view bytes, std::string name, std::size_t longest)
    : stream_(bytes, name), name_(std::move(name)), longest_(longest) {}

void TextLines::detect_encoding() {
  using namespace std::string_view_literals;
  const std::string_view head = undecoded_;
  reject_foreign_format(head, name_);
  // Without a mark, wide text shows by the zero bytes of its first characters.
  std::string zeros;
  for (const char byte : head.substr(0, 4)) zeros += byte == 0 ? '0' : 'x';
  if (head.starts_with("\xFF\xFE\0\0"sv) || head.starts_with("\0\0\xFE\xFF"sv)) {
    unit_bytes_ = 4;
  } else if (head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF") || zeros == "x0x0" ||
             zeros == "0x0x") {
    unit_bytes_ = 2;
  } else {
    unit_bytes_ = 1;
  }
  big_endian_ = head.starts_with('\0') || head.starts_with('\xFE');
}

void TextLines::decode_wide() {
  const auto unit_at = [&](std::size_t place) {
    std::uint32_t unit = 0;
    for (std::size_t byte = 0; byte < unit_bytes_; ++byte) {
      const std::size_t from = place + (big_endian_ ? byte : unit_bytes_ - 1 - byte);
      unit = (unit << 8U) | static_cast<unsigned char>(undecoded_[from]);
    }
    return unit;
  };
  std::size_t place = 0;
  for (; place + unit_bytes_ <= undecoded_.size(); place += unit_bytes_) {
    std::uint32_t code = unit_at(place);
    if (unit_bytes_ == 2 && code >> 10U == 0x36) {  // the first of a surrogate pair
      if (place + 4 > undecoded_.size()) break;
      if (const std::uint32_t low = unit_at(place + 2); low >> 10U == 0x37) {
        code = 0x10000 + ((code & 0x3FFU) << 10U) + (low & 0x3FFU);
        place += 2;
      }
    }
    if (code > 0x10FFFF || code >> 11U == 0x1B) {
      reject("{}: is not valid UTF-{}; save it again as UTF-8", name_, 8 * unit_bytes_);
    }
    append_utf8(text_, code);
  }
  undecoded_.erase(0, place);
}

bool TextLines::read_more() {
  const std::size_t kept = undecoded_.size();
  // Blocks are short at the start, where a look at the header ends, and at the end of a stretch.
  const std::uint64_t useful = end_ ? *end_ - std::min(*end_, bytes_read_) : bytes_read_ / 2;
  const std::size_t block = std::clamp(useful, least_text_block, most_text_block);
  undecoded_.resize(kept + block);
  undecoded_.resize(kept + stream_.read(&undecoded_[kept], block));
  bytes_read_ += undecoded_.size() - kept;
  if (undecoded_.size() == kept) {
    if (kept > 0) reject("{}: ends in the middle of a character; copy it again", name_);
    return false;
  }
  if (unit_bytes_ == 0) detect_encoding();
  text_.erase(0, std::exchange(start_, 0));
  if (unit_bytes_ == 1) {
    text_ += undecoded_;
    undecoded_.clear();
  } else {
    decode_wide();
  }
  return true;
}

void TextLines::keep_to(const Stretch& stretch) {
  const std::uint64_t first = stretch.first(stream_.size());
  const std::uint64_t end = stretch.end(stream_.size());
  if (first > offset()) {
    // The line that holds the byte before is another's, if only by its end.
    stream_.seek(bytes_read_ = first - 1);
    text_.clear();
    start_ = 0;
    end_ = std::max(end, first);
    std::string_view skipped;
    next(skipped);
  }
  end_ = end;
  if (stretch.from > 0) number_ = stretch.lines_before;
}

bool TextLines::next(std::string_view& line) {
  if (end_ && offset() >= *end_) return false;
  std::size_t length = 0;
  do {
    const char* first = text_.data() + start_;
    const std::size_t held = text_.size() - start_;
    // Also stops at a zero byte, of which the string has one at its end.
    length += std::strcspn(first + length, "\r\n");
    if (length > longest_) {
      reject("{}, line {}: is longer than the limit of {} bytes; check that this is the right file",
             name_, number_ + 1, longest_);
    }
    if (length < held && first[length] == 0) {
      reject("{}, line {}: holds binary data, not text; check that this is the right file", name_,
             number_ + 1);
    }
    if (length + 1 < held) break;  // the byte after a CR is in hand
  } while (read_more());

  const std::string_view rest = std::string_view(text_).substr(start_);
  if (rest.empty()) return false;
  line = rest.substr(0, length);
  start_ += std::min(rest.size(), length + (rest.substr(length).starts_with("\r\n") ? 2 : 1));
  ++number_;
  while (line.starts_with(utf8_mark)) line.remove_prefix(utf8_mark.size());
  if (line.ends_with('\x1A')) line.remove_suffix(1);  // DOS's end of file
  return true;
}

std::string read_text(const Path& path, std::size_t max_bytes) {
  if (const auto size = input_file_size(path); size > max_bytes) {
    reject("{}: has {} bytes, over the limit of {}; check that this is the right file",
           path.string(), size, max_bytes);
  }
  return join_lines(TextLines(path, 2 * max_bytes), 2 * max_bytes);
}

std::string decode_text(std::string_view bytes, const std::string& name) {
  return join_lines(TextLines(bytes, name, 2 * bytes.size()), 2 * bytes.size() + 1);
}

}  // namespace arc
