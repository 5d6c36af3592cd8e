#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>

#include "core/errors.hpp"
#include "ingest/catalogs/halo_finders.hpp"
#include "ingest/catalogs/table_columns.hpp"
#include "io/files/input_file.hpp"
#include "io/hdf5/hdf5_compound.hpp"
#include "io/text/table_reader.hpp"
#include "io/text/text_fields.hpp"

namespace arc::ingest {
namespace {

ColumnNames expected_columns(const CatalogOptions& options) {
  ColumnNames all;
  const auto add = [&](const Column& column, const ColumnNames& usual) {
    if (!column.name.empty()) all.push_back(column.name);
    if (!column.given()) all.insert(all.end(), usual.begin(), usual.end());
  };
  add(options.mass, mass_names(options.mass_definition));
  for (int axis = 0; axis < 3; ++axis) add(options.axes[axis], axis_names(axis));
  if (!all.empty()) add(options.id, id_names());
  return all;
}

using TableOpener = std::function<std::unique_ptr<Table>()>;

/// A column in which each row gives its own redshift or scale factor.
struct EpochColumn {
  int index = 0;
  bool is_scale = false;

  double redshift(Table& table) const {
    return is_scale ? 1 / table.number(index) - 1 : table.number(index);
  }
};

std::optional<EpochColumn> epoch_column(const Table& table) {
  if (const auto index = table.find("redshift")) return EpochColumn{*index, false};
  auto index = table.find("desc_scale") ? table.find("scale") : table.find("scale_factor");
  if (!index) return {};
  return EpochColumn{*index, true};
}

class TableCatalog : public CatalogReader {
 public:
  TableCatalog(const Path& path, const TableOpener& open, const CatalogOptions& given)
      : table_(open()) {
    traits_.format = finder_of(*table_, path, given);
    const bool headless =
        traits_.format == CatalogFormat::cubep3m || traits_.format == CatalogFormat::pinocchio;
    if (table_->width() == 0 && !headless) {
      reject(
          "{}: holds no table; a catalog without halos still needs its header row, such as "
          "\"x y z mass\"",
          table_->name());
    }
    const bool is_narrow = table_->width() > 0 && table_->width() < cubep3m_columns;
    if (traits_.format == CatalogFormat::cubep3m && is_narrow && !given.mass.given()) {
      reject(
          "{}: has {} columns, and CUBEP3M's usual order has {}; set halos.columns.mass, which is "
          "15 in the files of halo_merge",
          table_->name(), table_->width(), cubep3m_columns);
    }
    find_columns(with_fixed_columns(given, traits_.format));
    const bool is_tree = table_->find("desc_scale").has_value();
    if (traits_.format == CatalogFormat::cubep3m || is_tree) table_->skip_counts();

    header_.format = table_->rows() ? "binary table" : "text table";
    if (!table_->rows()) header_.kind = FileKind::text_table;
    header_.parts = 0;
    units_.mass = table_->unit(mass_, Dimension::mass);
    for (int axis = 0; axis < 3; ++axis) {
      units_.axes[axis] = table_->unit(axes_[axis], Dimension::length);
    }
    describe_table(units_, table_->statements(), path, header_, traits_);
    if (const auto column = epoch_column(*table_)) date_by_rows(*column, *open(), is_tree);
    traits_.mass_column = table_->label(mass_);
    traits_.hides_subhalos = !parent_;
    traits_.approximate_rows = approximate_rows(path);
    describe_finder(*table_, path, header_, traits_);
    check_header(header_, path);
  }

  bool is_divisible() const override { return table_->is_divisible(); }
  void keep_to(const Stretch& stretch) override { table_->keep_to(stretch); }
  TextTally tally() const override { return table_->tally(); }

  bool next(HaloRow& row) override {
    if (!table_->next_row()) return false;
    for (int axis = 0; axis < 3; ++axis) row.position[axis] = table_->number(axes_[axis]);
    row.mass = table_->number(mass_);
    units_.make_linear(row);
    if (id_) row.id = table_->integer(*id_);
    if (parent_) row.parent = parent(*parent_);
    if (epoch_ && std::abs(epoch_->redshift(*table_) - *header_.redshift) >
                      redshift_tolerance * (1 + *header_.redshift)) {
      reject(
          "{}: this halo is at z = {:.6g}, and the catalog at {:.6g}; give each redshift a file of "
          "its own, as in consistent-trees' hlists",
          place(), epoch_->redshift(*table_), *header_.redshift);
    }
    return true;
  }

  std::string place() const override { return table_->place(); }

 private:
  void find_columns(CatalogOptions options) {
    for (int axis = 0; axis < 3 && options.position.given(); ++axis) {
      if (!table_->rows()) {
        reject("{}: is text, so give halos.columns x, y and z in place of position",
               table_->name());
      }
      options.axes[axis] = {fmt::format("{}_{}", options.position.name, "xyz"[axis])};
    }
    mass_ = find_mass(options);
    for (int axis = 0; axis < 3; ++axis) {
      axes_[axis] = require(options.axes[axis], axis_names(axis), axis_names(axis)[0]);
    }
    id_ = find(options.id, id_names());
    parent_ = find(options.parent, parent_names());
  }

  /// A column whose first rows differ holds something else, such as an observed redshift.
  void date_by_rows(const EpochColumn& column, Table& start, bool is_tree) {
    constexpr int rows_compared = 100;
    start.skip_counts();
    if (!start.next_row() || start.is_blank(column.index)) return;
    const double first = column.redshift(start);
    for (int row = 1; !is_tree && row < rows_compared && start.next_row(); ++row) {
      if (start.is_blank(column.index) || column.redshift(start) != first) return;
    }
    if (!header_.redshift) header_.redshift = first;
    epoch_ = column;
  }

  double approximate_rows(const Path& path) const {
    if (table_->rows()) return static_cast<double>(*table_->rows());
    const double bytes_per_value = !table_->is_divisible() && ByteStream(path).is_packed() ? 3 : 9;
    return static_cast<double>(input_file_size(path)) /
           (bytes_per_value * std::max(table_->width(), 1));
  }

  std::optional<int> find(const Column& column, const ColumnNames& usual) const {
    if (column.number > 0) return column.number - 1;
    if (column.given()) return table_->column(column.name);
    return table_->find_any(usual);
  }

  int require(const Column& column, const ColumnNames& usual, const std::string& key) const {
    if (const auto found = find(column, usual)) return *found;
    if (!table_->has_header()) {
      reject(
          "{}: no header names its {} columns; add one, or number them from 1 in halos.columns, "
          "as in {{\"x\": 1, \"y\": 2, \"z\": 3, \"mass\": 4}}",
          table_->name(), table_->width());
    }
    reject("{}: there is no column {}; set halos.columns.{} to one of: {}", table_->name(),
           fmt::join(usual, " or "), key, table_->listed_names());
  }

  int find_mass(const CatalogOptions& options) const {
    const auto main = traits_.format == CatalogFormat::rockstar
                          ? rockstar_main_mass(*table_, options)
                          : std::nullopt;
    return main ? *main : require(options.mass, mass_names(options.mass_definition), "mass");
  }

  std::uint64_t parent(int column) {
    if (table_->is_blank(column)) return no_parent;
    const std::uint64_t id = table_->integer(column);
    return id > INT64_MAX && table_->number(column) < 0 ? no_parent : id;
  }

  std::unique_ptr<Table> table_;
  int mass_ = 0;
  Index3 axes_{};
  std::optional<int> id_, parent_;
  std::optional<EpochColumn> epoch_;
  ColumnUnits units_;
};

}  // namespace

std::unique_ptr<CatalogReader> open_table_catalog(const Path& path, const CatalogOptions& options) {
  if (ahf_first_part(path)) return open_text_catalog(path, options);
  return std::make_unique<TableCatalog>(
      path, [&] { return open_table(path, expected_columns(options)); }, options);
}

std::unique_ptr<CatalogReader> open_text_catalog(const Path& path, const CatalogOptions& options) {
  const auto open = [&]() -> std::unique_ptr<Table> {
    const ColumnNames expected = expected_columns(options);
    auto part = std::make_unique<TableReader>(path, expected);
    const auto first = ahf_first_part(path);
    if (first && !part->has_header()) part->take_header(TableReader(*first, expected));
    return part;
  };
  return std::make_unique<TableCatalog>(path, open, options);
}

std::unique_ptr<CatalogReader> open_compound_catalog(const Path& path, const std::string& dataset,
                                                     const CatalogOptions& options) {
  return std::make_unique<TableCatalog>(
      path, [&] { return open_compound_table(path, dataset); }, options);
}

}  // namespace arc::ingest
