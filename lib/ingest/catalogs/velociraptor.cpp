#include "ingest/catalogs/velociraptor.hpp"

#include "core/errors.hpp"
#include "io/hdf5/hdf5_statements.hpp"

namespace arc::ingest {
namespace {

/// These counts are datasets of one value.
std::optional<std::uint64_t> stored_count(const Hdf5Reader& file, const std::string& name) {
  if (!file.is_dataset(name) || element_count(file.shape(name)) != 1) return {};
  return file.read<std::uint64_t>(name)[0];
}

}  // namespace

bool is_velociraptor(const Hdf5Reader& file) {
  return file.has_attribute("/", "Length_unit_to_kpc");
}

void describe_velociraptor(const Hdf5Reader& file, FileHeader& header) {
  const auto number = [&](const char* name) { return file.attribute<double>("/", name); };
  header.format = "VELOCIraptor";
  const bool expands =
      !file.has_attribute("/", "Cosmological_Sim") || number("Cosmological_Sim") != 0;
  const double scale_factor = expands ? number("Time") : 1;
  if (expands) header.redshift = 1 / scale_factor - 1;
  if (number("Period") != 0) header.box = number("Period");

  const double length =
      rounded_unit(number("Length_unit_to_kpc") * constants::kiloparsec, constants::parsec);
  const double mass =
      rounded_unit(number("Mass_unit_to_solarmass") * constants::solar_mass, constants::solar_mass);
  // Physical values have no h, and comoving ones are over h.
  const bool comoving = number("Comoving_or_Physical") != 0;
  header.length_unit = comoving ? Quantity{length, -1} : Quantity{length / scale_factor};
  header.mass_unit = Quantity{mass, comoving ? -1 : 0};

  Statements cosmology;
  for (const auto& [name, value] : hdf5_attributes(file, "/SimulationInfo")) {
    const bool wanted =
        name == "h_val" || name == "omega_m" || name == "omega_b" || name == "omega_lambda";
    if (expands && wanted) cosmology.take(name, value);
  }
  take_statements(cosmology, file.path(), header);

  const auto files = stored_count(file, "/Num_of_files").value_or(1);
  header.parts = static_cast<int>(std::min<std::uint64_t>(files, max_parts + 1));
  if (const auto total = stored_count(file, "/Total_num_of_groups")) header.totals = {*total};
}

}  // namespace arc::ingest
