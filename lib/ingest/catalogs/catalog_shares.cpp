#include "ingest/catalogs/catalog_shares.hpp"

#include <algorithm>

#include "core/box.hpp"

namespace arc::ingest {

std::vector<CatalogPiece> pieces_for(const Parts& parts, int readers, int reader, bool may_cut) {
  const auto rows_of = [](const FileHeader& header) {
    return static_cast<std::int64_t>(std::clamp(header.approximate_rows, 1.0, 1e12));
  };
  std::int64_t total = 0;
  for (const FileHeader& header : parts.headers) total += rows_of(header);
  const std::int64_t low = share_start(total, readers, reader);
  const std::int64_t high = share_start(total, readers, reader + 1);

  std::vector<CatalogPiece> pieces;
  std::int64_t start = 0;
  for (std::size_t part = 0; part < parts.headers.size(); ++part) {
    const std::int64_t rows = rows_of(parts.headers[part]);
    const auto fraction = [&](std::int64_t row) {
      return std::clamp(static_cast<double>(row - start) / static_cast<double>(rows), 0.0, 1.0);
    };
    if (may_cut && parts.headers[part].is_divisible) {
      if (fraction(low) < fraction(high)) pieces.push_back({part, {fraction(low), fraction(high)}});
    } else if (const std::int64_t middle = start + rows / 2; middle >= low && middle < high) {
      pieces.push_back({part});
    }
    start += rows;
  }
  return pieces;
}

}  // namespace arc::ingest
