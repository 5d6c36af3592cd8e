#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "io/files/path.hpp"

namespace arc {

/// Fills a dataset that is too large for memory, one entry of its first index at a time, on this
/// rank alone. The file and the dataset exist already.
class Hdf5Filler {
 public:
  Hdf5Filler(Path path, const std::string& dataset);
  Hdf5Filler(const Hdf5Filler&) = delete;
  Hdf5Filler& operator=(const Hdf5Filler&) = delete;
  ~Hdf5Filler();

  void write(std::uint64_t index, std::span<const float> values);
  /// Also syncs the file to disk.
  void close();

 private:
  void require(bool succeeded) const;

  Path path_;
  std::string dataset_;
  std::int64_t file_;
};

}  // namespace arc
