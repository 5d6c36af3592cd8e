#include "ingest/grids/py21cmfast.hpp"

#include "core/errors.hpp"
#include "io/hdf5/hdf5_statements.hpp"
#include "io/text/text_fields.hpp"

namespace arc::ingest {

std::optional<Groups21cmfast> find_21cmfast(const Hdf5Reader& file) {
  if (file.has_attribute("/user_params", "HII_DIM") ||
      file.has_attribute("/user_params", "BOX_LEN")) {
    return Groups21cmfast{"/user_params", "/cosmo_params", "/"};
  }
  if (!file.has_attribute("/", "21cmFAST-version")) return {};
  return Groups21cmfast{"/PerturbedField/InputParameters/simulation_options",
                        "/PerturbedField/InputParameters/cosmo_params", "/PerturbedField"};
}

std::string density_of_21cmfast(const Hdf5Reader& file, const Groups21cmfast& groups) {
  const char* dataset =
      groups.redshift == "/" ? "/PerturbedField/density" : "/PerturbedField/OutputFields/density";
  if (!file.is_dataset(dataset)) {
    reject("{}: is from 21cmFAST, but has no {}; use its PerturbedField or Coeval files",
           file.path().string(), dataset);
  }
  return dataset;
}

void describe_21cmfast(const Hdf5Reader& file, const Groups21cmfast& groups, GridFile& grid) {
  const auto number = [&](const std::string& group, const char* name) {
    return parse_number(hdf5_attributes(file, group)[name]);
  };
  FileHeader& stated = grid.stated;
  stated.format = "21cmFAST";
  stated.redshift = number(groups.redshift, "redshift");
  stated.h = number(groups.cosmology, "hlittle");
  stated.omega_m = number(groups.cosmology, "omm");
  stated.omega_b = number(groups.cosmology, "omb");
  if (stated.omega_m) stated.omega_lambda = 1 - *stated.omega_m;

  auto side = number(groups.box, "box_len");
  const auto cell = number(groups.box, "lowres_cell_size_mpc");
  const auto cells = number(groups.box, "hii_dim");
  if (!side && cell && cells) side = *cell * *cells;
  if (side) stated.box_length = Quantity{*side * constants::megaparsec, 0, Frame::comoving};
  grid.is_contrast = grid.dataset.ends_with("density");
}

}  // namespace arc::ingest
