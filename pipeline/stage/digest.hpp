#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/files/path.hpp"
#include "parallel/communicator.hpp"

namespace arc {

/// The first `bytes` bytes of a file.
struct FileSpan {
  Path path;
  std::uint64_t bytes = 0;
};

/// For each span, 16 hexadecimal digits: the XXH3 of the XXH3s of its 16 MiB blocks. Every rank
/// reads an equal share of all the bytes. Collective.
std::vector<std::string> digests_of(const std::vector<FileSpan>& spans, const Communicator& ranks);
std::string digest_of(const Path& file, std::uint64_t bytes, const Communicator& ranks = {});

/// A file's contents, in brief.
struct FileDigest {
  Path path;
  std::string digest;  ///< empty if there is no such file
  /// Size, inode and times of change. While these stay, the file need not be read again.
  std::string stamp;
};

std::vector<Path> paths_of(const std::vector<FileDigest>& files);
std::vector<std::string> digests_in(const std::vector<FileDigest>& files);

/// Reads only the files whose stamp is not among the `known`. Collective.
std::vector<FileDigest> digest_files(const std::vector<Path>& files,
                                     const std::vector<FileDigest>& known = {},
                                     const Communicator& ranks = {});

}  // namespace arc
