#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ingest/files/binary_file.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "io/hdf5/hdf5_search.hpp"

namespace arc::ingest {

/// True also for an HDF5 file that is too short to open.
bool claims_hdf5(const BinaryFile& file);

/// Rejects a dataset that is not `rows` x `columns`.
void require_rows(const Hdf5Reader& file, const std::string& dataset, std::uint64_t rows,
                  std::uint64_t columns);

/// How many rows to read at once: at least `usual` and, so that none is unpacked twice, whole
/// stored chunks; but no more than 32 times `usual`.
std::uint64_t rows_per_read(std::uint64_t stored, std::uint64_t usual);

}  // namespace arc::ingest
