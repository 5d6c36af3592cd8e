#include "ingest/catalogs/hdf5_columns.hpp"

#include "core/errors.hpp"
#include "ingest/files/hdf5_datasets.hpp"

namespace arc::ingest {

std::string Hdf5Columns::within(const std::string& group, const Column& column,
                                std::string_view own) const {
  if (column.number > 0) {
    reject("{}: is HDF5, whose columns have no numbers; name its datasets in halos.columns",
           file_.path().string());
  }
  const std::string name = column.given() ? column.name : std::string(own);
  return name.empty() || name.find('/') != std::string::npos ? name : group + name;
}

void Hdf5Columns::check_columns() {
  traits_.mass_column = mass_;
  const std::uint64_t rows = header_.counts[0];
  if (rows == 0) return;
  if (!position_.empty()) require_rows(file_, position_, rows, 3);
  for (const auto& dataset : {mass_, axes_[0], axes_[1], axes_[2], id_, parent_}) {
    if (dataset.empty() || file_.shape(dataset) == Shape{rows, 1}) continue;
    require_rows(file_, dataset, rows, 1);
  }
  chunk_rows_ = file_.chunk_rows(position_.empty() ? mass_ : position_);
  block_rows_ = rows_per_read(chunk_rows_, block_rows_);
}

template <class T>
std::vector<T> Hdf5Columns::values(const std::string& dataset, std::uint64_t first,
                                   std::uint64_t count) const {
  return file_.shape(dataset).size() == 2 ? file_.read_block<T>(dataset, {first, 0}, {count, 1})
                                          : file_.read_block<T>(dataset, {first}, {count});
}

/// HDF5 clips what a type cannot hold, so the largest ids take a second, unsigned reading.
std::vector<std::uint64_t> Hdf5Columns::unsigned_ids(
    const std::string& dataset, std::uint64_t first,
    const std::vector<std::int64_t>& signed_ids) const {
  if (std::ranges::count(signed_ids, INT64_MAX) == 0) return {signed_ids.begin(), signed_ids.end()};
  return values<std::uint64_t>(dataset, first, signed_ids.size());
}

void Hdf5Columns::fill(std::uint64_t first, std::vector<HaloRow>& rows) const {
  const std::size_t count = rows.size();
  const auto masses = values<double>(mass_, first, count);
  for (std::size_t row = 0; row < count; ++row) rows[row].mass = masses[row];
  if (!position_.empty()) {
    const auto xyz = file_.read_block<double>(position_, {first, 0}, {count, 3});
    for (std::size_t index = 0; index < 3 * count; ++index) {
      rows[index / 3].position[index % 3] = xyz[index];
    }
  }
  for (int axis = 0; axis < 3 && position_.empty(); ++axis) {
    const auto coordinates = values<double>(axes_[axis], first, count);
    for (std::size_t row = 0; row < count; ++row) rows[row].position[axis] = coordinates[row];
  }
  for (HaloRow& row : rows) units_.make_linear(row);
  if (!id_.empty()) {
    const auto signed_ids = values<std::int64_t>(id_, first, count);
    const auto ids = unsigned_ids(id_, first, signed_ids);
    for (std::size_t row = 0; row < count; ++row) {
      rows[row].id = signed_ids[row] < 0 ? static_cast<std::uint64_t>(signed_ids[row]) : ids[row];
    }
  }
  if (!parent_.empty()) {
    const auto signed_ids = values<std::int64_t>(parent_, first, count);
    const auto ids = unsigned_ids(parent_, first, signed_ids);
    for (std::size_t row = 0; row < count; ++row) {
      rows[row].parent = signed_ids[row] < 0 || ids[row] == INT64_MAX ? no_parent : ids[row];
    }
  }
}

}  // namespace arc::ingest
