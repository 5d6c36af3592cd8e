#include <fmt/format.h>

#include "core/errors.hpp"
#include "ingest/block_catalog.hpp"
#include "ingest/gadget_masses.hpp"
#include "ingest/hdf5_header.hpp"
#include "ingest/table_columns.hpp"
#include "io/text_fields.hpp"

namespace arc::ingest {
namespace {

class Hdf5Catalog : public BlockCatalog {
 public:
  Hdf5Catalog(const Path& path, const CatalogOptions& options, bool as_table)
      : BlockCatalog(path), file_(path) {
    if (as_table) {
      open_table(options);
    } else if (is_swift(file_)) {
      open_swift(options);
    } else {
      open_gadget(options);
    }
    traits_.mass_column = mass_;
    const std::uint64_t rows = header_.counts[0];
    if (rows == 0) return;
    if (!position_.empty()) require_rows(file_, position_, rows, 3);
    for (const auto& dataset : {mass_, axes_[0], axes_[1], axes_[2], id_, parent_}) {
      if (!dataset.empty()) require_rows(file_, dataset, rows, 1);
    }
  }

 private:
  /// A dataset named alone is looked for in `group`.
  std::string within(const std::string& group, const Column& column, std::string_view own) const {
    if (column.number > 0) {
      reject("{}: is HDF5, whose columns have no numbers; name its datasets in halos.columns",
             file_.path().string());
    }
    const std::string name = column.given() ? column.name : std::string(own);
    return name.empty() || name.find('/') != std::string::npos ? name : group + name;
  }

  void count_from_header(const std::string& stem) {
    set_counts(file_.attribute<std::uint64_t>("/Header", stem + "_ThisFile"),
               file_.attribute<std::uint64_t>("/Header", stem + "_Total"));
  }

  void open_gadget(const CatalogOptions& options) {
    header_ = read_hdf5_header(file_);
    traits_.format = CatalogFormat::gadget;
    traits_.customary_mass = gadget_mass_unit;
    const GadgetMass* known = chosen_gadget_mass(options);
    const std::string name = known != nullptr ? std::string(known->dataset) : options.mass.name;
    const bool subhalos = name.find("Subhalo") != std::string::npos;
    const std::string group = subhalos ? "/Subhalo/" : "/Group/";
    mass_ = within(group, known != nullptr ? Column() : options.mass, name);
    position_ = within(group, options.position, subhalos ? "SubhaloPos" : "GroupPos");
    id_ = within(group, options.id, "");
    const bool arepo = file_.has_attribute("/Header", "Nsubgroups_Total");
    count_from_header(!subhalos ? "Ngroups" : arepo ? "Nsubgroups" : "Nsubhalos");
    if (header_.counts[0] > 0 && known != nullptr && !file_.has(mass_) &&
        file_.has("/Group/GroupMass")) {
      reject("{}: there is no dataset {}, which SUBFIND writes; set halos.mass_definition to fof",
             file_.path().string(), mass_);
    }
  }

  void open_swift(const CatalogOptions& options) {
    if (options.mass_definition.value_or(MassDefinition::fof) != MassDefinition::fof) {
      reject("{}: SWIFT's FOF catalog has one mass; set halos.mass_definition to fof",
             file_.path().string());
    }
    header_ = read_hdf5_header(file_);
    traits_.format = CatalogFormat::swift;
    mass_ = within("/Groups/", options.mass, "Masses");
    position_ = within("/Groups/", options.position, "Centres");
    id_ = within("/Groups/", options.id, file_.has("/Groups/GroupIDs") ? "GroupIDs" : "");
    count_from_header("NumGroups");
  }

  void open_table(const CatalogOptions& options) {
    header_.format = "HDF5 table";
    header_.parts = 0;
    header_.redshift = header_number(file_, {"redshift", "Redshift"});
    check_header(header_, file_.path());
    datasets_ = list_datasets(file_);
    mass_ = find(options.mass, mass_names(options.mass_definition), "mass");
    if (!options.axes[0].given()) {
      position_ = find(options.position, {"position", "positions", "pos", "coordinates"}, nullptr);
    }
    for (int axis = 0; axis < 3 && position_.empty(); ++axis) {
      axes_[axis] = find(options.axes[axis], axis_names(axis), "position, or x, y and z,");
    }
    id_ = find(options.id, id_names(), nullptr);
    parent_ = find(options.parent, parent_names(), nullptr);
    traits_.hides_subhalos = parent_.empty();
    const Shape shape = file_.shape(mass_);
    const std::uint64_t rows = shape.empty() ? 1 : shape[0];
    set_counts(rows, rows);
    header_.totals.clear();

    header_.mass_unit = column_unit(unit_text(mass_), Dimension::mass, traits_.unread_mass);
    header_.length_unit = column_unit(unit_text(position_.empty() ? axes_[0] : position_),
                                      Dimension::length, traits_.unread_length);
    if (position_ == "/pos" && mass_ == "/mass" && file_.has_attribute("/", "h")) {  // pyC2Ray
      header_.h = file_.attribute<double>("/", "h");
      check_header(header_, file_.path());
      traits_.customary_length = mpc_over_h;
      traits_.customary_mass = msun_over_h;
    }
  }

  std::string unit_text(const std::string& dataset) const {
    for (const char* name : {"units", "unit"}) {
      if (file_.has_attribute(dataset, name)) return file_.text_attribute(dataset, name);
    }
    return {};
  }

  /// The dataset that the user names, or the only one with a usual name. If `key` is null, there
  /// may be none.
  std::string find(const Column& column, ColumnNames names, const char* key) const {
    if (column.given()) {
      std::string path = within("/", column, "");
      if (file_.is_dataset(path)) return path;
      names = {lower_case(column.name)};
    }
    for (const std::string& name : names) {
      std::vector<std::string> found;
      for (const std::string& dataset : datasets_) {
        if (lower_case(dataset).ends_with("/" + name)) found.push_back(dataset);
      }
      if (found.size() == 1) return found[0];
      if (found.size() > 1) {
        reject("{}: both {} and {} could be meant; give the whole path in halos.columns",
               file_.path().string(), found[0], found[1]);
      }
    }
    if (key == nullptr && !column.given()) return {};
    const auto shown = std::min<std::ptrdiff_t>(std::ssize(datasets_), 40);
    reject("{}: there is no dataset \"{}\"; set {} in halos.columns to one of: {}",
           file_.path().string(), column.given() ? column.name : names[0],
           key != nullptr ? key : "it",
           fmt::join(datasets_.begin(), datasets_.begin() + shown, ", "));
  }

  void fill(std::uint64_t first, std::vector<HaloRow>& rows) const override {
    const std::size_t count = rows.size();
    const auto masses = file_.read_block<double>(mass_, {first}, {count});
    for (std::size_t row = 0; row < count; ++row) rows[row].mass = masses[row];
    if (!position_.empty()) {
      const auto xyz = file_.read_block<double>(position_, {first, 0}, {count, 3});
      for (std::size_t index = 0; index < 3 * count; ++index) {
        rows[index / 3].position[index % 3] = xyz[index];
      }
    }
    for (int axis = 0; axis < 3 && position_.empty(); ++axis) {
      const auto values = file_.read_block<double>(axes_[axis], {first}, {count});
      for (std::size_t row = 0; row < count; ++row) rows[row].position[axis] = values[row];
    }
    if (!id_.empty()) {
      const auto ids = file_.read_block<std::uint64_t>(id_, {first}, {count});
      for (std::size_t row = 0; row < count; ++row) rows[row].id = ids[row];
    }
    if (!parent_.empty()) {
      const auto parents = file_.read_block<std::int64_t>(parent_, {first}, {count});
      for (std::size_t row = 0; row < count; ++row) {
        // HDF5 clips an unsigned -1 to the largest signed number.
        rows[row].parent = parents[row] == INT64_MAX ? -1 : parents[row];
      }
    }
  }

  Hdf5Reader file_;
  std::vector<std::string> datasets_;
  /// Empty where there is none.
  std::string mass_, position_, id_, parent_;
  std::array<std::string, 3> axes_;
};

}  // namespace

std::unique_ptr<CatalogReader> open_hdf5_catalog(const Path& path, const CatalogOptions& options) {
  return std::make_unique<Hdf5Catalog>(path, options, false);
}

std::unique_ptr<CatalogReader> open_hdf5_table(const Path& path, const CatalogOptions& options) {
  return std::make_unique<Hdf5Catalog>(path, options, true);
}

}  // namespace arc::ingest
