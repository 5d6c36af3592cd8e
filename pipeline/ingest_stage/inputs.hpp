#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ingest/catalogs/halos.hpp"
#include "ingest/deposit/snapshot_density.hpp"
#include "ingest/grids/grid_file.hpp"
#include "listed_files/listed_grid.hpp"
#include "manifest/manifest.hpp"

namespace arc::ingest {

struct DatedCatalog {
  Catalog catalog;
  std::optional<double> redshift;
};

/// The files that a manifest names, with their headers read.
struct Inputs {
  std::vector<Snapshot> snapshots;
  std::vector<GridFile> grids;
  std::vector<DatedCatalog> catalogs;
};

/// Leaves out the files that have problems. The ranks share the headers out. Collective.
Inputs find_inputs(const Manifest& manifest, Problems& problems, const Communicator& ranks);

/// A snapshot, from any of its parts. No particle types are chosen yet.
Snapshot find_snapshot(const Path& any);
Catalog find_catalog(const Path& any, const CatalogOptions& options);

}  // namespace arc::ingest
