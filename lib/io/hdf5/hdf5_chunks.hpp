#pragma once

// Internal to lib/io.

#include <hdf5.h>

#include <span>
#include <vector>

#include "core/box.hpp"
#include "parallel/communicator.hpp"

namespace arc::hdf5 {

/// A cubic grid of floats in HDF5's own shuffle and deflate filters. A chunk is a band of whole
/// rows of one plane, so a slab, a plane or a row is read with little waste.
///
/// The filters are applied here and not by HDF5, which would use one thread, and on several ranks
/// needs MPI-IO and lays the file out by the ranks.
class DeflatedChunks {
 public:
  explicit DeflatedChunks(int cells);

  /// Sets a dataset's creation properties. False if this HDF5 lacks a filter.
  bool describe(hid_t properties) const;
  /// Each rank gives its `box`, and compresses whole planes in turn. Only the root has the dataset
  /// open. Collective; false on a rank that failed.
  bool write(hid_t dataset, const Box& box, const float* values, const Communicator& ranks) const;

 private:
  /// Planes `first` to `first + count`, as far as the grid goes.
  Box planes(std::int64_t first, int count) const;
  /// Every chunk of some planes, in order; an empty one has failed.
  std::vector<Bytes> compress(std::span<const float> planes) const;
  bool store(hid_t dataset, int first_plane, std::span<const std::uint64_t> sizes,
             const Bytes& bytes) const;

  int cells_;
  int rows_;   ///< of a chunk
  int bands_;  ///< chunks in a plane
};

}  // namespace arc::hdf5
