#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/box.hpp"
#include "io/files/path.hpp"
#include "io/hdf5/hdf5_types.hpp"
#include "parallel/communicator.hpp"

namespace arc {

/// Writes one HDF5 file from all ranks, under a temporary name until `commit`. Every call is
/// collective and takes the same arguments everywhere, except for a rank's own block of values.
/// Without MPI-IO the root writes what the others send it. Missing groups are created.
class Hdf5Writer {
 public:
  /// Through the root, no byte of the file depends on the ranks.
  enum class Route { fastest, through_root };

  explicit Hdf5Writer(Path path, Communicator ranks = {}, Route route = Route::fastest);
  Hdf5Writer(const Hdf5Writer&) = delete;
  Hdf5Writer& operator=(const Hdf5Writer&) = delete;
  /// Removes the file unless it was committed.
  ~Hdf5Writer();

  /// Closes and syncs the file, then gives it its name. Every rank calls `seal`, if given, on the
  /// closed file while it still has its temporary name.
  void commit(const std::function<void(const Path&)>& seal = {});

  void create_group(const std::string& group);
  /// A second name for an object.
  void link(const std::string& object, const std::string& name);

  /// A fixed-length string, of at most 60 kB.
  void set_text(const std::string& object, const std::string& name, const std::string& text);

  template <class T>
  void set_attribute(const std::string& object, const std::string& name, T value) {
    write_attribute(object, name, {}, number_type<T>(), &value);
  }

  template <class T>
  void set_attribute(const std::string& object, const std::string& name,
                     const std::vector<T>& values) {
    write_attribute(object, name, {values.size()}, number_type<T>(), values.data());
  }

  /// A dataset whose values every rank holds.
  template <class T>
  void write(const std::string& dataset, const Shape& shape, const T* values,
             const std::string& units) {
    write_block(dataset, shape, Shape(shape.size(), 0), shape, ranks_.is_root() ? values : nullptr,
                units);
  }

  /// A dataset of which each rank holds a block, or nothing if `values` is null.
  template <class T>
  void write_block(const std::string& dataset, const Shape& shape, const Shape& start,
                   const Shape& count, const T* values, const std::string& units) {
    write_dataset(dataset, shape, start, count, number_type<T>(), values);
    set_text(dataset, "units", units);
  }

  /// A [z][y][x] grid of which this rank holds `box`, which may be empty.
  template <class T>
  void write_grid(const std::string& dataset, int cells, const Box& box, const T* values,
                  const std::string& units) {
    write_block(dataset, zyx(cells, cells, cells), box_start(box), box_shape(box), values, units);
  }

  /// As `write_grid`, in chunks that are shuffled and deflated. All
  /// ranks and threads share that work. The route must be through the root.
  void write_deflated_grid(const std::string& dataset, int cells, const Box& box,
                           const float* values, const std::string& units);

 private:
  void write_attribute(const std::string& object, const std::string& name, const Shape& shape,
                       NumberType type, const void* values);
  void write_dataset(const std::string& dataset, const Shape& shape, const Shape& start,
                     const Shape& count, NumberType type, const void* values);
  /// Throws on every rank if any rank failed, or if `next_bytes` more would not fit on the disk.
  void require(bool succeeded, const std::string& action, std::uint64_t next_bytes = 0);
  void keep_room_for(std::uint64_t bytes);
  bool holds_file() const { return file_ >= 0; }

  Path path_;
  Path temporary_;
  Communicator ranks_;
  bool uses_mpi_io_;
  std::int64_t file_ = -1;
  std::uint64_t planned_bytes_ = 0;
  std::uint64_t reserved_bytes_ = 0;
  bool committed_ = false;
};

}  // namespace arc
