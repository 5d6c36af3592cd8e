#include "stage/digest.hpp"

#include <xxhash.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <span>

#include "core/errors.hpp"
#include "stage/digest_memory.hpp"

namespace arc {
namespace {

constexpr std::uint64_t digest_block_bytes = std::uint64_t{1} << 24U;
/// Fewer bytes than this are not worth another rank's opening a file.
constexpr std::uint64_t least_share_bytes = 8192;

struct DigestBlock {
  const Path* file;
  std::uint64_t offset;  ///< in the file
  std::uint64_t bytes;
  std::uint64_t start;  ///< among all the spans, laid end to end

  std::uint64_t end() const { return start + bytes; }
};

/// The bytes from `from` to `to` of blocks that lie end to end.
std::vector<char> read_share(std::span<const DigestBlock> blocks, std::uint64_t from,
                             std::uint64_t to) {
  std::vector<char> share(to - from);
  for (const DigestBlock& block : blocks) {
    const std::uint64_t low = std::max(from, block.start);
    const std::uint64_t high = std::min(to, block.end());
    if (low >= high) continue;
    std::ifstream stream;
    stream.rdbuf()->pubsetbuf(nullptr, 0);  // A buffer would read past the share.
    stream.open(block.file->string(), std::ios::binary);
    stream.seekg(static_cast<std::streamoff>(block.offset + low - block.start));
    stream.read(share.data() + (low - from), static_cast<std::streamsize>(high - low));
    if (!stream.is_open() || stream.bad()) {
      reject("{}: cannot be read: {}; check the permissions", block.file->string(),
             std::strerror(errno));
    }
  }
  return share;
}

/// Each rank reads an equal share, and hashes the blocks that start in it. The rest of its last
/// block comes from the ranks that follow.
void hash_blocks(std::span<const DigestBlock> blocks, std::span<std::int64_t> hashes,
                 const Communicator& ranks) {
  const std::uint64_t start = blocks.front().start;
  const std::uint64_t end = blocks.back().end();
  const std::uint64_t share = std::max((end - start - 1) / ranks.size() + 1, least_share_bytes);
  const std::uint64_t from = std::min(start + share * ranks.rank(), end);
  const std::uint64_t to = std::min(from + share, end);
  std::vector<char> held;
  ranks.together([&] { held = read_share(blocks, from, to); });

  std::vector<std::vector<char>> outgoing(ranks.size());
  for (const DigestBlock& block : blocks) {
    if (block.start >= from || block.end() <= from) continue;
    outgoing[(block.start - start) / share].assign(
        held.data(), held.data() + (std::min(block.end(), to) - from));
  }
  for (const auto& rest : ranks.exchange(outgoing)) {
    held.insert(held.end(), rest.begin(), rest.end());
  }
  for (std::size_t index = 0; index < blocks.size(); ++index) {
    const DigestBlock& block = blocks[index];
    if (block.start < from || block.start >= to) continue;
    hashes[index] =
        static_cast<std::int64_t>(XXH3_64bits(held.data() + (block.start - from), block.bytes));
  }
}

}  // namespace

std::vector<std::string> digests_of(const std::vector<FileSpan>& spans, const Communicator& ranks) {
  std::vector<DigestBlock> blocks;
  std::vector<std::size_t> first_block{0};
  for (const FileSpan& span : spans) {
    for (std::uint64_t offset = 0; offset < span.bytes; offset += digest_block_bytes) {
      blocks.push_back({&span.path, offset, std::min(digest_block_bytes, span.bytes - offset),
                        blocks.empty() ? 0 : blocks.back().end()});
    }
    first_block.push_back(blocks.size());
  }
  std::vector<std::int64_t> hashes(blocks.size());
  for (std::size_t first = 0, next = 0; first < blocks.size(); first = next) {
    const std::uint64_t limit = blocks[first].start + digest_block_bytes * ranks.size();
    while (next < blocks.size() && blocks[next].end() <= limit) ++next;
    hash_blocks(std::span(blocks).subspan(first, next - first), std::span(hashes).subspan(first),
                ranks);
  }
  ranks.reduce(std::span(hashes), Reduction::sum);

  std::vector<std::string> digests;
  for (std::size_t span = 0; span < spans.size(); ++span) {
    const std::size_t bytes = (first_block[span + 1] - first_block[span]) * sizeof(hashes[0]);
    digests.push_back(
        fmt::format("{:016x}", XXH3_64bits(hashes.data() + first_block[span], bytes)));
  }
  return digests;
}

std::string digest_of(const Path& file, std::uint64_t bytes, const Communicator& ranks) {
  return digests_of({{file, bytes}}, ranks).front();
}

std::vector<Path> paths_of(const std::vector<FileDigest>& files) {
  std::vector<Path> paths;
  paths.reserve(files.size());
  for (const auto& file : files) paths.push_back(file.path);
  return paths;
}

std::vector<std::string> digests_in(const std::vector<FileDigest>& files) {
  std::vector<std::string> digests;
  digests.reserve(files.size());
  for (const auto& file : files) digests.push_back(file.digest);
  return digests;
}

std::vector<FileDigest> digest_files(const std::vector<Path>& files,
                                     const std::vector<FileDigest>& known,
                                     const Communicator& ranks) {
  return DigestMemory({}, ranks).digests(files, known);
}

}  // namespace arc
