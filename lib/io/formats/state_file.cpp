#include "io/formats/state_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iterator>
#include <sstream>

#include "core/constants.hpp"
#include "io/files/durable_file.hpp"
#include "io/formats/gdf_layout.hpp"
#include "io/formats/xdmf.hpp"

namespace arc {

std::string state_file_name(int output) {
  return fmt::format("state_{:03}.h5", output);
}

StateFileWriter::StateFileWriter(const Path& path, StateHeader header, const Communicator& ranks,
                                 StateStorage storage)
    : path_(path),
      header_(std::move(header)),
      ranks_(ranks),
      storage_(std::move(storage)),
      file_(path, ranks,
            storage_.is_compressed ? Hdf5Writer::Route::through_root : Hdf5Writer::Route::fastest) {
  write_description(file_, header_.run);
  file_.set_attribute("/", "time_Myr", header_.time / constants::megayear);
  if (header_.run.cosmology) file_.set_attribute("/", "redshift", header_.redshift);
  if (const std::size_t bins = header_.background_energy.size(); bins > 0) {
    file_.write("/background/energy", {bins}, header_.background_energy.data(), "eV");
    file_.write("/background/density", {bins}, header_.background_density.data(), "cm**-3");
  }
  if (const GalaxyCounts& counts = header_.galaxies; !counts.magnitude.empty()) {
    const Shape bins{counts.magnitude.size()};
    file_.write("/galaxies/M_UV", bins, counts.magnitude.data(), "dimensionless");
    file_.write("/galaxies/phi_resolved", bins, counts.resolved.data(), "Mpc**-3");
    file_.write("/galaxies/phi_unresolved", bins, counts.unresolved.data(), "Mpc**-3");
  }
  if (storage_.significant_digits > 0) {
    file_.set_attribute("/", "significant_digits", storage_.significant_digits);
  }
  write_gdf_layout(file_, header_.run, header_.time, header_.redshift);
}

void StateFileWriter::grid(const std::string& name, const Box& box, std::span<const float> values,
                           const std::string& units) {
  if (!storage_.stores(name)) return omitted_.push_back(name);
  std::vector<float> rounded;
  if (storage_.significant_digits > 0) {
    rounded.assign(values.begin(), values.end());
    round_to_digits(rounded, storage_.significant_digits);
    values = rounded;
  }
  const std::string dataset = "/fields/" + name;
  const int cells = header_.run.cells;
  if (storage_.is_compressed) {
    file_.write_deflated_grid(dataset, cells, box, values.data(), units);
  } else {
    file_.write_grid(dataset, cells, box, values.data(), units);
  }
  add_gdf_field(file_, dataset, name, units);
  if (name == "n_H") add_gdf_field(file_, dataset, "density", "code_mass/cm**3");
  fields_.push_back(name);
}

void StateFileWriter::commit() {
  if (!omitted_.empty()) {
    file_.set_text("/", "omitted_fields", fmt::format("{}", fmt::join(omitted_, " ")));
  }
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
  if (file_.has("/galaxies")) {
    GalaxyCounts& counts = header_.galaxies;
    counts.magnitude = file_.read<double>("/galaxies/M_UV");
    const Shape bins{counts.magnitude.size()};
    counts.resolved = file_.read_block<double>("/galaxies/phi_resolved", {0}, bins);
    counts.unresolved = file_.read_block<double>("/galaxies/phi_unresolved", {0}, bins);
  }
  if (file_.has("/background")) {
    header_.background_energy = file_.read<double>("/background/energy");
    header_.background_density =
        file_.read_block<double>("/background/density", {0}, {header_.background_energy.size()});
  }
}

bool StateFileReader::has(const std::string& field) const {
  return file_.is_dataset("/fields/" + field);
}

std::vector<std::string> StateFileReader::omitted_fields() const {
  if (!file_.has_attribute("/", "omitted_fields")) return {};
  std::istringstream names(file_.text_attribute("/", "omitted_fields"));
  return {std::istream_iterator<std::string>(names), {}};
}

int StateFileReader::significant_digits() const {
  constexpr const char* name = "significant_digits";
  return file_.has_attribute("/", name) ? file_.attribute<int>("/", name) : 0;
}

std::vector<float> StateFileReader::grid(const std::string& field, const Box& box) const {
  return file_.read_box<float>("/fields/" + field, box);
}

}  // namespace arc
