#pragma once

#include <vector>

#include "ingest/files/file_header.hpp"

namespace arc::ingest {

/// The files of one snapshot or catalog, in order.
struct Parts {
  std::vector<Path> paths;
  std::vector<FileHeader> headers;

  const FileHeader& header() const { return headers.front(); }
  std::string name() const { return paths.front().string(); }

  /// Rejects a part that is not of the same output.
  void add(const Path& path, const FileHeader& own);
  /// Rejects parts that do not add up to their total.
  void check_totals() const;
};

}  // namespace arc::ingest
