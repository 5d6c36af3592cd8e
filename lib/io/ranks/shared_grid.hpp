#pragma once

#include <functional>
#include <vector>

#include "core/box.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "parallel/communicator.hpp"

// Reading a grid of which each rank wants a box. A box is many short runs of a file, and a
// compressed chunk can only be read whole. So the ranks read long runs, each once, and trade them.
// Axis 0 is the file's fastest.
namespace arc {

struct StoredGrid {
  int cells = 0;
  /// The least block that can be read; zeros if any run of values can.
  Index3 chunk{};

  /// The blocks in which `readers` ranks read it: whole rows, unless that makes too few.
  Index3 tile(int readers) const;
  /// The tiles that reach into a box, in the file's order.
  std::vector<Box> tiles_in(const Box& box, int readers) const;
};

/// A cubic dataset.
StoredGrid stored_grid(const Hdf5Reader& file, const std::string& dataset);

/// The values of this rank's box, which may be empty or overlap those of others. `read` gives those
/// of any box, and must not communicate. For floats and doubles. Collective.
template <class T>
std::vector<T> read_shared(const StoredGrid& grid, const Box& wanted,
                           const std::function<std::vector<T>(const Box&)>& read,
                           const Communicator& ranks);

/// The same for a cubic dataset, which all ranks have open.
std::vector<float> read_shared(const Hdf5Reader& file, const std::string& dataset,
                               const Box& wanted, const Communicator& ranks);

/// Cuts a box into runs of planes that take little memory, and yet give every rank something to
/// read. All ranks get as many, so the last may be empty. Collective.
std::vector<Box> batches_of(const StoredGrid& grid, const Box& wanted, const Communicator& ranks);

}  // namespace arc
