#pragma once

#include <vector>

#include "ingest/files/parts.hpp"
#include "io/files/stretch.hpp"

namespace arc::ingest {

/// Some rows of one of a catalog's files.
struct CatalogPiece {
  std::size_t part = 0;
  Stretch stretch;
};

/// What one of `readers` reads. In the readers' order the pieces make up the catalog, and each gets
/// about as many rows. A file is cut only if `may_cut` and it is divisible.
std::vector<CatalogPiece> pieces_for(const Parts& parts, int readers, int reader, bool may_cut);

}  // namespace arc::ingest
