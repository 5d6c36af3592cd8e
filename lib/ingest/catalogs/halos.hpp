#pragma once

#include "ingest/catalogs/catalog_reader.hpp"
#include "ingest/files/parts.hpp"
#include "io/formats/epoch_file.hpp"
#include "parallel/communicator.hpp"

namespace arc::ingest {

/// A halo may be this fraction of the box outside it, as rounding and centring leave some.
inline constexpr double box_margin = 1e-3;

struct Catalog {
  Parts parts;
  CatalogOptions options;
  CatalogTraits traits;
  double box = 1;        ///< in the unit of the file's positions
  std::string box_text;  ///< the same for messages, such as "4 Mpc/h"
  bool centred = false;  ///< positions run from -box / 2
  double mass_unit = 1;  ///< Msun
  bool keep_subhalos = false;
  /// A halo just outside the box wraps; otherwise it moves onto the face.
  bool periodic = true;
};

struct LoadedHalos {
  /// This rank's run of the rows.
  HaloList halos;

  // Over all ranks:
  std::int64_t count = 0;
  std::int64_t subhalos_left_out = 0;
  double mass = 0;      ///< Msun
  double farthest = 0;  ///< the largest coordinate, in box fractions
};

/// Each rank reads a run of the catalog's rows. Collective.
LoadedHalos load_halos(const Catalog& catalog, const Communicator& ranks);

}  // namespace arc::ingest
