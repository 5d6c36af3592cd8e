#pragma once

#include <optional>
#include <vector>

#include "ingest/files/binary_file.hpp"
#include "ingest/grids/grid_file.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "io/ranks/shared_grid.hpp"

namespace arc::ingest {

/// Reads boxes of a grid's values. Their axes are the file's: the fastest first, which need not be
/// x. The file is opened only if this rank has something to read.
class GridReader {
 public:
  explicit GridReader(const GridFile& grid) : grid_(grid) {}

  /// Collective.
  std::vector<double> read(const Box& box, const Communicator& ranks);

 private:
  std::vector<double> read_here(const Box& box);

  const GridFile& grid_;
  std::optional<Hdf5Reader> hdf5_;
  std::optional<BinaryFile> binary_;
};

inline StoredGrid storage_of(const GridFile& grid) {
  return {grid.cells, grid.chunk};
}

/// From x, y, z to the file's axes, or back.
inline Index3 with_axes_of(const GridFile& grid, const Index3& cell) {
  return grid.x_is_slowest ? Index3{cell[2], cell[1], cell[0]} : cell;
}

/// The file and the cell, given in the file's axes, for an error.
std::string place_in_grid(const GridFile& grid, const Index3& cell);

}  // namespace arc::ingest
