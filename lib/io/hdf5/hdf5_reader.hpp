#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "core/box.hpp"
#include "io/files/path.hpp"
#include "io/hdf5/hdf5_types.hpp"

namespace arc {

/// An HDF5 file, open for reading on this rank alone. Numbers convert to the type asked for.
/// Every failure is an InputError that names the file and the object.
class Hdf5Reader {
 public:
  explicit Hdf5Reader(const Path& path);
  Hdf5Reader(const Hdf5Reader&) = delete;
  Hdf5Reader& operator=(const Hdf5Reader&) = delete;
  ~Hdf5Reader();

  static bool is_hdf5(const Path& path);
  const Path& path() const { return path_; }
  /// HDF5's identifier of the file, for lib/io.
  std::int64_t handle() const { return file_; }

  bool has(const std::string& object) const;
  bool is_dataset(const std::string& object) const;
  bool is_group(const std::string& object) const;
  /// The names in a group, sorted.
  std::vector<std::string> children(const std::string& group) const;
  Shape shape(const std::string& dataset) const;
  /// Of the blocks that HDF5 reads whole. Empty if it reads no more than is asked for.
  Shape chunk_shape(const std::string& dataset) const;
  /// Their length along the first index; 1 if there are none.
  std::uint64_t chunk_rows(const std::string& dataset) const;
  /// Rejects a block that does not lie within the dataset.
  void require_block(const std::string& dataset, const Shape& start, const Shape& count) const;

  bool has_attribute(const std::string& object, const std::string& name) const;
  std::string text_attribute(const std::string& object, const std::string& name) const;

  template <class T>
  std::vector<T> attribute_array(const std::string& object, const std::string& name) const {
    std::vector<T> values(attribute_length(object, name));
    read_attribute(object, name, number_type<T>(), values.data(), values.size());
    return values;
  }

  /// A scalar, or an array of one value.
  template <class T>
  T attribute(const std::string& object, const std::string& name) const {
    T value{};
    read_attribute(object, name, number_type<T>(), &value, 1);
    return value;
  }

  /// A whole dataset, flattened.
  template <class T>
  std::vector<T> read(const std::string& dataset) const {
    const Shape extent = shape(dataset);
    return read_block<T>(dataset, Shape(extent.size(), 0), extent);
  }

  template <class T>
  std::vector<T> read_block(const std::string& dataset, const Shape& start,
                            const Shape& count) const {
    require_block(dataset, start, count);
    std::vector<T> values(element_count(count));
    if (!values.empty()) read_into(dataset, start, count, number_type<T>(), values.data());
    return values;
  }

  /// Part of a [z][y][x] grid.
  template <class T>
  std::vector<T> read_box(const std::string& dataset, const Box& box) const {
    return read_block<T>(dataset, box_start(box), box_shape(box));
  }

 private:
  std::size_t attribute_length(const std::string& object, const std::string& name) const;
  void read_attribute(const std::string& object, const std::string& name, NumberType type,
                      void* values, std::size_t length) const;
  void read_into(const std::string& dataset, const Shape& start, const Shape& count,
                 NumberType type, void* values) const;

  Path path_;
  std::int64_t file_;
  mutable std::set<std::string> whole_datasets_;  ///< known to have their values
};

}  // namespace arc
