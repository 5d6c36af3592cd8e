#include "io/files/byte_stream.hpp"

#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

#include "core/errors.hpp"
#include "io/files/input_file.hpp"

namespace arc {

class ByteStream::Source {
 public:
  Source(std::unique_ptr<std::istream> stream, std::string name)
      : stream_(std::move(stream)), name_(std::move(name)) {
    if (!*stream_) reject("{}: cannot be opened: {}", name_, std::strerror(errno));
    packed_ = is_gzip({block_.data(), read_stored(block_.data(), 3)});
    seek(0);
    constexpr int gzip_wrapper = 16;
    if (packed_ && inflateInit2(&zlib_, gzip_wrapper + MAX_WBITS) != Z_OK) {
      fail("{}: zlib cannot start; memory may be short", name_);
    }
  }
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  ~Source() {
    if (packed_) inflateEnd(&zlib_);
  }

  bool is_packed() const { return packed_; }
  void seek(std::uint64_t offset) {
    stream_->clear();
    stream_->seekg(static_cast<std::streamoff>(offset));
  }
  std::size_t read(char* bytes, std::size_t count) {
    return packed_ ? unpack(bytes, count) : read_stored(bytes, count);
  }

 private:
  std::size_t read_stored(char* bytes, std::size_t count) {
    stream_->read(bytes, static_cast<std::streamsize>(count));
    if (stream_->bad()) reject("{}: cannot be read: {}", name_, std::strerror(errno));
    return stream_->gcount();
  }

  /// False at the end of the file.
  bool has_input() {
    if (zlib_.avail_in > 0) return true;
    zlib_.next_in = reinterpret_cast<Bytef*>(block_.data());
    zlib_.avail_in = read_stored(block_.data(), block_.size());
    taken_ += zlib_.avail_in;
    return zlib_.avail_in > 0;
  }

  /// Joined gzip files are one file, and zeros may pad the last.
  bool starts_member() {
    for (; has_input() && *zlib_.next_in == 0; --zlib_.avail_in) ++zlib_.next_in;
    in_member_ = zlib_.avail_in > 0;
    if (in_member_) inflateReset(&zlib_);
    return in_member_;
  }

  std::size_t unpack(char* bytes, std::size_t count) {
    zlib_.next_out = reinterpret_cast<Bytef*>(bytes);
    zlib_.avail_out = count;
    while (zlib_.avail_out > 0 && (in_member_ || starts_member())) {
      has_input();
      const int status = inflate(&zlib_, Z_NO_FLUSH);
      in_member_ = status != Z_STREAM_END;
      if (status == Z_OK || status == Z_STREAM_END) continue;
      reject("{}: its compressed data are {}; copy it again", name_,
             status == Z_BUF_ERROR ? "cut short" : "damaged");
    }
    given_ += count - zlib_.avail_out;
    if (given_ > free_gzip_bytes + most_gzip_ratio * (taken_ - zlib_.avail_in)) {
      reject(
          "{}: unpacks to over {} times its size, the limit for gzip files; if it is the right "
          "file, unpack it with gunzip",
          name_, most_gzip_ratio);
    }
    return count - zlib_.avail_out;
  }

  std::unique_ptr<std::istream> stream_;
  std::string name_;
  std::array<char, std::size_t{1} << 14U> block_{};
  z_stream zlib_{};
  bool packed_ = false;
  bool in_member_ = false;
  std::uint64_t taken_ = 0;
  std::uint64_t given_ = 0;
};

bool is_gzip(std::string_view start) {
  return start.starts_with("\x1F\x8B\x08");
}

ByteStream::ByteStream(const Path& path) : size_(input_file_size(path)) {
  auto file = std::make_unique<std::ifstream>();
  file->rdbuf()->pubsetbuf(nullptr, 0);  // Callers read in blocks, or only a signature.
  file->open(path.string(), std::ios::binary);
  source_ = std::make_unique<Source>(std::move(file), path.string());
}

ByteStream::ByteStream(std::string_view bytes, const std::string& name)
    : size_(bytes.size()),
      source_(std::make_unique<Source>(std::make_unique<std::istringstream>(std::string(bytes)),
                                       name)) {}

ByteStream::ByteStream(ByteStream&&) noexcept = default;
ByteStream::~ByteStream() = default;

std::size_t ByteStream::read(char* bytes, std::size_t count) {
  return source_->read(bytes, count);
}

std::string ByteStream::take(std::size_t count) {
  std::string bytes(count, '\0');
  bytes.resize(read(bytes.data(), count));
  return bytes;
}

void ByteStream::seek(std::uint64_t offset) {
  source_->seek(offset);
}

bool ByteStream::is_packed() const {
  return source_->is_packed();
}

}  // namespace arc
