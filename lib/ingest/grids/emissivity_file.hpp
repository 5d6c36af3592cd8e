#pragma once

#include <vector>

#include "core/box.hpp"
#include "ingest/grids/grid_file.hpp"
#include "parallel/communicator.hpp"

namespace arc::ingest {

/// A grid that holds the photons/s of each cell.
class EmissivityFile {
 public:
  /// Rejects a unit that is not a rate.
  explicit EmissivityFile(GridFile grid);

  /// The cells of a box, [z][y][x]. Collective.
  std::vector<double> read(const Box& box, const Communicator& ranks) const;
  /// Reads one of `parts` parts of the file, for its errors alone.
  void check(int part, int parts) const;

 private:
  /// Turns the values of a box, in the file's axes, into photons/s. Rejects one that is negative or
  /// not finite.
  void to_rates(const Box& stored, std::vector<double>& values) const;

  GridFile grid_;
  double unit_ = 1;
};

}  // namespace arc::ingest
