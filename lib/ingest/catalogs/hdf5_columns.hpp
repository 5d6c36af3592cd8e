#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "ingest/catalogs/block_catalog.hpp"
#include "ingest/catalogs/table_columns.hpp"
#include "io/hdf5/hdf5_reader.hpp"

namespace arc::ingest {

/// A catalog with a dataset for each property. Its maker names the datasets, sets the counts and
/// calls `check_columns`.
class Hdf5Columns : public BlockCatalog {
 protected:
  explicit Hdf5Columns(const Path& path) : BlockCatalog(path), file_(path) {}

  /// The dataset that the user names, or else `own`. One named alone is looked for in `group`.
  std::string within(const std::string& group, const Column& column, std::string_view own) const;
  void check_columns();

  Hdf5Reader file_;
  /// Empty where there is none.
  std::string mass_, position_, id_, parent_;
  std::array<std::string, 3> axes_;
  ColumnUnits units_;

 private:
  /// From a dataset of n or n x 1 values.
  template <class T>
  std::vector<T> values(const std::string& dataset, std::uint64_t first, std::uint64_t count) const;
  std::vector<std::uint64_t> unsigned_ids(const std::string& dataset, std::uint64_t first,
                                          const std::vector<std::int64_t>& signed_ids) const;
  void fill(std::uint64_t first, std::vector<HaloRow>& rows) const final;
};

}  // namespace arc::ingest
