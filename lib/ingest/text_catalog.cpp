#include <fmt/format.h>

#include "core/errors.hpp"
#include "ingest/table_columns.hpp"
#include "io/table_reader.hpp"
#include "io/text_fields.hpp"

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

class TextCatalog : public CatalogReader {
 public:
  TextCatalog(const Path& path, const CatalogOptions& options)
      : table_(path, expected_columns(options)) {
    if (table_.width() == 0) {
      reject(
          "{}: holds no table; a catalog without halos still needs its header row, such as "
          "\"x y z mass\"",
          table_.name());
    }
    if (options.position.given()) {
      reject("{}: is text, so give halos.columns x, y and z in place of position", table_.name());
    }
    mass_ = require(options.mass, mass_names(options.mass_definition), "mass");
    for (int axis = 0; axis < 3; ++axis) {
      axes_[axis] = require(options.axes[axis], axis_names(axis), axis_names(axis)[0]);
    }
    id_ = find(options.id, id_names());
    parent_ = find(options.parent, parent_names());

    header_.parts = 0;
    header_.mass_unit = column_unit(table_.unit(mass_), Dimension::mass, traits_.unread_mass);
    header_.length_unit =
        column_unit(table_.unit(axes_[0]), Dimension::length, traits_.unread_length);
    for (const int column : axes_) {
      if (!table_.unit(column).empty() && table_.unit(column) != table_.unit(axes_[0])) {
        reject("{}: the header gives x, y and z different units; use one", table_.name());
      }
    }
    traits_.format = options.format != CatalogFormat::automatic ? options.format : own_format();
    traits_.mass_column = table_.has_header() && mass_ < table_.width()
                              ? excerpt(table_.names()[mass_])
                              : fmt::format("column {}", mass_ + 1);
    traits_.hides_subhalos = !parent_;
    traits_.approximate_rows = static_cast<double>(input_file_size(path)) / (9.0 * table_.width());
    describe_format(path);
    check_header(header_, path);
  }

  bool next(HaloRow& row) override {
    if (!table_.next_row()) return false;
    for (int axis = 0; axis < 3; ++axis) row.position[axis] = table_.number(axes_[axis]);
    row.mass = table_.number(mass_);
    if (id_) row.id = table_.integer(*id_);
    if (parent_) {
      row.parent =
          table_.text(*parent_).empty() ? -1 : static_cast<std::int64_t>(table_.integer(*parent_));
    }
    return true;
  }

  std::string place() const override { return table_.place(); }

 private:
  std::optional<int> find(const Column& column, const ColumnNames& usual) const {
    if (column.number > 0) return column.number - 1;
    if (column.given()) return table_.column(column.name);
    for (const std::string& name : usual) {
      if (const auto found = table_.find(name)) return found;
    }
    return {};
  }

  int require(const Column& column, const ColumnNames& usual, const std::string& key) const {
    if (const auto found = find(column, usual)) return *found;
    if (!table_.has_header()) {
      reject(
          "{}: no header names its {} columns; add one, or number them from 1 in halos.columns, "
          "as in {{\"x\": 1, \"y\": 2, \"z\": 3, \"mass\": 4}}",
          table_.name(), table_.width());
    }
    std::string shown;
    for (int index = 0; index < std::min(table_.width(), 100); ++index) {
      shown += (index > 0 ? ", " : "") + excerpt(table_.names()[index]);
    }
    reject("{}: there is no column {}; set halos.columns.{} to one of: {}", table_.name(),
           fmt::join(usual, " or "), key, shown);
  }

  CatalogFormat own_format() const {
    if (table_.find("hosthalo") && table_.find("xc")) return CatalogFormat::ahf;
    const bool rockstar = table_.find("vmax") && table_.find("vrms") &&
                          (table_.find("num_p") || table_.find("descid") || table_.find("desc_id"));
    return rockstar ? CatalogFormat::rockstar : CatalogFormat::table;
  }

  void describe_format(const Path& path) {
    header_.format = "text table";
    if (traits_.format == CatalogFormat::ahf) {
      header_.format = "AHF";
      header_.redshift = redshift_in_name(path);
      traits_.customary_length = kpc_over_h;
      traits_.customary_mass = msun_over_h;
    } else if (traits_.format == CatalogFormat::rockstar) {
      header_.format = "Rockstar";
      if (const auto a = comment_value("a")) header_.redshift = 1 / *a - 1;
      header_.omega_m = comment_value("om");
      header_.omega_lambda = comment_value("ol");
      header_.h = comment_value("h");
      header_.box = comment_value("box size");
      header_.length_unit = mpc_over_h;
      header_.mass_unit = msun_over_h;
    }
  }

  /// The number after `key` in a comment such as "#Om = 0.3; Ol = 0.7" or "#Box size: 4 Mpc/h".
  std::optional<double> comment_value(std::string_view key) const {
    std::vector<std::string_view> statements;
    std::vector<std::string_view> words;
    for (const std::string& line : table_.preamble()) {
      split_fields(line, ';', statements);
      for (std::string_view statement : statements) {
        statement.remove_prefix(std::min(statement.find_first_not_of('#'), statement.size()));
        const std::size_t sign = statement.find_first_of("=:");
        if (sign == std::string_view::npos ||
            lower_case(trim_blanks(statement.substr(0, sign))) != key) {
          continue;
        }
        split_fields(statement.substr(sign + 1), ' ', words);
        if (!words.empty()) return parse_number(words[0]);
      }
    }
    return {};
  }

  TableReader table_;
  int mass_ = 0;
  Index3 axes_{};
  std::optional<int> id_, parent_;
};

}  // namespace

std::unique_ptr<CatalogReader> open_text_catalog(const Path& path, const CatalogOptions& options) {
  return std::make_unique<TextCatalog>(path, options);
}

}  // namespace arc::ingest
