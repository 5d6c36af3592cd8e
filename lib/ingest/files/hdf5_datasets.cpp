#include "ingest/files/hdf5_datasets.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/errors.hpp"

namespace arc::ingest {

bool claims_hdf5(const BinaryFile& file) {
  return file.text(0, 4) == "\x89HDF" || Hdf5Reader::is_hdf5(file.name());
}

void require_rows(const Hdf5Reader& file, const std::string& dataset, std::uint64_t rows,
                  std::uint64_t columns) {
  const Shape shape = file.shape(dataset);
  const Shape expected = columns == 1 ? Shape{rows} : Shape{rows, columns};
  if (shape != expected) {
    reject(
        "{}: dataset {} has the shape [{}], but the header or the other datasets claim [{}]; "
        "the file is damaged, or this is the wrong dataset",
        file.path().string(), dataset, fmt::join(shape, ", "), fmt::join(expected, ", "));
  }
}

std::uint64_t rows_per_read(std::uint64_t stored, std::uint64_t usual) {
  return stored > 32 * usual ? 32 * usual : (usual + stored - 1) / stored * stored;
}

}  // namespace arc::ingest
