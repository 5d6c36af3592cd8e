#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/errors.hpp"
#include "ingest/catalogs/hdf5_columns.hpp"
#include "ingest/catalogs/table_columns.hpp"
#include "ingest/catalogs/velociraptor.hpp"
#include "ingest/files/hdf5_datasets.hpp"
#include "ingest/files/hdf5_header.hpp"
#include "io/hdf5/hdf5_compound.hpp"
#include "io/hdf5/hdf5_statements.hpp"
#include "io/text/text_fields.hpp"

namespace arc::ingest {
namespace {

class Hdf5Table : public Hdf5Columns {
 public:
  Hdf5Table(const Path& path, const CatalogOptions& options)
      : Hdf5Columns(path), datasets_(list_datasets(file_)) {
    header_.format = "HDF5 table";
    header_.parts = 0;
    header_.redshift = noted_redshift(file_);
    find_columns(options);
    traits_.hides_subhalos = parent_.empty();
    const Shape shape = file_.shape(mass_);
    const std::uint64_t rows = shape.empty() ? 1 : shape[0];
    set_counts(rows, rows);
    header_.totals.clear();
    if (is_velociraptor(file_)) {
      describe_velociraptor(file_, header_);
    } else {
      read_units();
    }
    check_header(header_, path);
    check_columns();
  }

 private:
  void find_columns(const CatalogOptions& options) {
    const auto usual =
        is_velociraptor(file_) ? std::optional(MassDefinition::critical_200) : std::nullopt;
    mass_ = find(options.mass,
                 mass_names(options.mass_definition ? options.mass_definition : usual), "mass");
    if (!options.axes[0].given()) {
      position_ = find(options.position, {"position", "positions", "pos", "coordinates"}, nullptr);
    }
    for (int axis = 0; axis < 3 && position_.empty(); ++axis) {
      axes_[axis] = find(options.axes[axis], axis_names(axis), "position, or x, y and z,");
    }
    id_ = find(options.id, id_names(), nullptr);
    parent_ = find(options.parent, parent_names(), nullptr);
  }

  void read_units() {
    const Statements statements = hdf5_statements(file_, mass_);
    const auto unit_of = [&](const std::string& dataset, Dimension dimension) {
      StatedUnit unit = split_heading(dataset.substr(dataset.rfind('/') + 1)).unit;
      unit.complete_with(hdf5_unit(file_, dataset, dimension));
      if (statements.units.contains(dimension)) unit.complete_with(statements.units.at(dimension));
      return unit;
    };
    units_.mass = unit_of(mass_, Dimension::mass);
    for (int axis = 0; axis < 3; ++axis) {
      units_.axes[axis] = unit_of(position_.empty() ? axes_[axis] : position_, Dimension::length);
    }
    describe_table(units_, statements, file_.path(), header_, traits_);
    if (position_ == "/pos" && mass_ == "/mass" && file_.has_attribute("/", "h")) {  // pyC2Ray
      traits_.customary_length = mpc_over_h;
      traits_.customary_mass = msun_over_h;
    }
  }

  /// The dataset that the user names, or the only one with a usual name. If `key` is null, there
  /// may be none.
  std::string find(const Column& column, ColumnNames names, const char* key) const {
    if (column.given()) {
      std::string path = within("/", column, "");
      if (file_.is_dataset(path)) return path;
      names = {lower_case(column.name)};
    }
    // First by the plain names, then by those with a unit or a logarithm in them.
    for (std::size_t turn = 0; turn < 2 * names.size(); ++turn) {
      const std::string& name = names[turn % names.size()];
      std::vector<std::string> found;
      for (const std::string& dataset : datasets_) {
        if (turn < names.size()
                ? lower_case(dataset).ends_with("/" + name)
                : split_heading(dataset.substr(dataset.rfind('/') + 1)).name == name) {
          found.push_back(dataset);
        }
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

  std::vector<std::string> datasets_;
};

CatalogOptions without_table_names(CatalogOptions options) {
  for (Column* column : {&options.mass, &options.position, &options.id, &options.parent,
                         &options.axes[0], &options.axes[1], &options.axes[2]}) {
    column->name.erase(0, column->name.rfind('/') + 1);
  }
  return options;
}

}  // namespace

std::unique_ptr<CatalogReader> open_hdf5_table(const Path& path, const CatalogOptions& options) {
  // Among several compound tables, halos.columns.mass names one, as in "halos/mass".
  const auto tables = compound_datasets(Hdf5Reader(path));
  const std::string& mass = options.mass.name;
  for (const std::string& table : tables) {
    if (("/" + mass).starts_with(table + "/") || mass.starts_with(table + "/")) {
      return open_compound_catalog(path, table, without_table_names(options));
    }
  }
  try {
    return std::make_unique<Hdf5Table>(path, options);
  } catch (const InputError&) {
    if (tables.empty()) throw;
  }
  if (tables.size() > 1) {
    reject(
        "{}: has {} tables; choose one by its mass, as in \"columns\": {{\"mass\": \"{}/mass\"}}",
        path.string(), tables.size(), tables[0]);
  }
  return open_compound_catalog(path, tables[0], options);
}

}  // namespace arc::ingest
