#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "core/errors.hpp"
#include "ingest/catalogs/catalog_reader.hpp"

namespace arc::ingest {

/// A catalog stored by columns, which is read some rows at a time.
class BlockCatalog : public CatalogReader {
 public:
  bool is_divisible() const final { return true; }
  void keep_to(const Stretch& stretch) final {
    done_ = block_end_ = stretch.first(header_.counts[0], chunk_rows_);
    end_ = stretch.end(header_.counts[0], chunk_rows_);
  }

  bool next(HaloRow& row) final {
    if (done_ == end_) return false;
    if (done_ == block_end_) {
      block_end_ = std::min(done_ + block_rows_, end_);
      block_.assign(block_end_ - done_, {});
      fill(done_, block_);
    }
    row = block_[block_.size() - (block_end_ - done_++)];
    return true;
  }

  std::string place() const final { return fmt::format("{}, row {} (from 0)", name_, done_ - 1); }

 protected:
  explicit BlockCatalog(const Path& path) : name_(path.string()) {}

  void set_counts(std::uint64_t rows, std::uint64_t total) {
    header_.counts = {rows};
    end_ = rows;
    header_.totals = {total};
    traits_.approximate_rows = static_cast<double>(rows);
  }

  /// For a format that has one position, and no choice of id or parent.
  void refuse_columns(const CatalogOptions& options) const {
    if (options.position.given() || options.axes[0].given() || options.id.given() ||
        options.parent.given()) {
      reject(
          "{}: is a {} catalog, whose positions and ids are fixed; remove them from halos.columns",
          name_, header_.format);
    }
  }

  /// The same for a format that also has one mass.
  void refuse_choices(const CatalogOptions& options) const {
    refuse_columns(options);
    if (options.mass_definition.value_or(MassDefinition::fof) != MassDefinition::fof ||
        (options.mass.given() && options.mass.name != traits_.mass_column)) {
      reject("{}: a {} catalog has one mass; set halos.mass_definition to fof", name_,
             header_.format);
    }
  }

  virtual void fill(std::uint64_t first, std::vector<HaloRow>& rows) const = 0;

  std::uint64_t block_rows_ = std::uint64_t{1} << 16U;
  std::uint64_t chunk_rows_ = 1;  ///< stored in a block that is read whole

 private:
  std::string name_;
  std::vector<HaloRow> block_;
  std::uint64_t done_ = 0;
  std::uint64_t block_end_ = 0;
  std::uint64_t end_ = 0;  ///< of the stretch
};

}  // namespace arc::ingest
