#include "io/state_file.hpp"

#include "core/constants.hpp"
#include "core/errors.hpp"
#include "io/durable_file.hpp"
#include "io/xdmf.hpp"

namespace arc {
namespace {

void write_gdf_unit(Hdf5Writer& file, const std::string& name, double size,
                    const std::string& unit) {
  file.write("/dataset_units/" + name, {}, &size, unit);
  file.set_text("/dataset_units/" + name, "unit", unit);
}

void write_gdf_parameters(Hdf5Writer& file, const StateHeader& header) {
  const RunDescription& run = header.run;
  const std::string group = "/simulation_parameters";
  file.create_group(group);
  file.set_attribute(group, "refine_by", 2);
  file.set_attribute(group, "dimensionality", 3);
  file.set_attribute(group, "num_ghost_zones", 0);
  file.set_attribute(group, "field_ordering", 1);  // [z][y][x]
  file.set_attribute(group, "geometry", 0);
  file.set_attribute(group, "domain_dimensions", std::vector<int>(3, run.cells));
  file.set_attribute(group, "domain_left_edge", std::vector<double>(3, 0.0));
  file.set_attribute(group, "domain_right_edge",
                     std::vector<double>(3, run.box_size / constants::megaparsec));
  constexpr int periodic = 0;
  constexpr int outflow = 2;
  file.set_attribute(group, "boundary_conditions",
                     std::vector<int>(6, run.periodic ? periodic : outflow));
  const double time = run.cosmology ? run.cosmology->age(header.redshift) : header.time;
  file.set_attribute(group, "current_time", time / constants::megayear);
  file.set_text(group, "unique_identifier",
                fmt::format("ARC-{}-{}-{}", run.cells, run.box_size, header.time));
  file.set_attribute(group, "cosmological_simulation", run.cosmology ? 1 : 0);
  if (!run.cosmology) return;
  file.set_attribute(group, "current_redshift", header.redshift);
  file.set_attribute(group, "omega_matter", run.cosmology->omega_m);
  file.set_attribute(group, "omega_lambda", run.cosmology->omega_lambda);
  file.set_attribute(group, "hubble_constant", run.cosmology->h);
}

/// What yt's Grid Data Format asks for, with the whole box as its only grid.
void write_gdf_layout(Hdf5Writer& file, const StateHeader& header) {
  file.create_group("/gridded_data_format");
  file.set_text("/gridded_data_format", "data_software", "ARC");
  file.create_group("/particle_types");
  write_gdf_parameters(file, header);

  const int cells = header.run.cells;
  const std::array<std::int64_t, 3> dimensions{cells, cells, cells};
  const std::array<std::int64_t, 3> zeros{};
  const std::int64_t no_parent = -1;
  file.write("/grid_dimensions", {1, 3}, dimensions.data(), "1");
  file.write("/grid_left_index", {1, 3}, zeros.data(), "1");
  file.write("/grid_level", {1}, zeros.data(), "1");
  file.write("/grid_parent_id", {1}, &no_parent, "1");
  file.write("/grid_particle_count", {1, 1}, zeros.data(), "1");
  write_gdf_unit(file, "length_unit", 1, header.run.cosmology ? "Mpccm" : "Mpc");
  // The gas that goes with one hydrogen atom, so that n_H can serve yt as the density too.
  write_gdf_unit(file, "mass_unit",
                 constants::hydrogen_mass / (1 - header.run.helium_mass_fraction), "g");
  write_gdf_unit(file, "time_unit", 1, "Myr");
}

void add_gdf_field(Hdf5Writer& file, const std::string& dataset, const std::string& name,
                   const std::string& units) {
  file.link(dataset, "/data/grid_0000000000/" + name);
  file.create_group("/field_types/" + name);
  file.set_text("/field_types/" + name, "field_units", units.empty() ? "1" : units);
}

}  // namespace

std::string state_file_name(int output) {
  return fmt::format("state_{:03}.h5", output);
}

StateFileWriter::StateFileWriter(const Path& path, StateHeader header, const Communicator& ranks)
    : path_(path), header_(std::move(header)), ranks_(ranks), file_(path, ranks) {
  write_description(file_, header_.run);
  file_.set_attribute("/", "time_Myr", header_.time / constants::megayear);
  if (header_.run.cosmology) file_.set_attribute("/", "redshift", header_.redshift);
  if (const std::size_t bins = header_.background_energy.size(); bins > 0) {
    file_.write("/background/energy", {bins}, header_.background_energy.data(), "eV");
    file_.write("/background/density", {bins}, header_.background_density.data(), "cm**-3");
  }
  write_gdf_layout(file_, header_);
}

void StateFileWriter::grid(const std::string& name, const Box& box, std::span<const float> values,
                           const std::string& units) {
  const std::string dataset = "/fields/" + name;
  file_.write_grid(dataset, header_.run.cells, box, values.data(), units);
  add_gdf_field(file_, dataset, name, units);
  if (name == "n_H") add_gdf_field(file_, dataset, "density", "code_mass/cm**3");
  fields_.push_back(name);
}

void StateFileWriter::commit() {
  ranks_.on_root([&] {
    write_file(Path(path_).replace_extension(".xdmf"),
               xdmf_sidecar(path_.filename().string(), header_.run, header_.time, fields_));
  });
  file_.commit();
}

StateFileReader::StateFileReader(const Path& path) : file_(path) {
  header_.run = read_description(file_);
  header_.time = file_.attribute<double>("/", "time_Myr") * constants::megayear;
  if (header_.run.cosmology) header_.redshift = file_.attribute<double>("/", "redshift");
  if (file_.has("/background")) {
    header_.background_energy = file_.read<double>("/background/energy");
    header_.background_density =
        file_.read_block<double>("/background/density", {0}, {header_.background_energy.size()});
  }
}

bool StateFileReader::has(const std::string& field) const {
  return file_.is_dataset("/fields/" + field);
}

std::vector<float> StateFileReader::grid(const std::string& field, const Box& box) const {
  return file_.read_box<float>("/fields/" + field, box);
}

}  // namespace arc
