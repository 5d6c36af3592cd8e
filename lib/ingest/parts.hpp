#pragma once

#include <functional>
#include <vector>

#include "ingest/file_header.hpp"

namespace arc::ingest {

/// The files of one snapshot or catalog, in order.
struct Parts {
  std::vector<Path> paths;
  std::vector<FileHeader> headers;

  const FileHeader& header() const { return headers.front(); }
  std::string name() const { return paths.front().string(); }
};

/// The numbers before ".hdf5" or at the end ("snap_003.12"), in Rockstar's "halos_3.12.ascii" and
/// in AHF's "run.0012.z5.500.AHF_halos" count parts. Returns the name of another part, or nothing
/// if the name has no such number.
std::optional<Path> part_name(const Path& path, int part);

/// Finds all parts from any one, and checks that they belong together and add up to their total.
Parts gather_parts(const Path& any, const std::function<FileHeader(const Path&)>& read_header);

}  // namespace arc::ingest
