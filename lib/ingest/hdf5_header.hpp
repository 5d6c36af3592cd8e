#pragma once

#include <initializer_list>

#include "ingest/file_header.hpp"
#include "io/hdf5_reader.hpp"

namespace arc::ingest {

bool is_swift(const Hdf5Reader& file);

/// The first of these attributes that is found at the root or in a header group.
std::optional<double> header_number(const Hdf5Reader& file,
                                    std::initializer_list<const char*> names);

/// The redshift, box, units, cosmology and number of parts of a file from GADGET, AREPO or SWIFT.
FileHeader read_hdf5_header(const Hdf5Reader& file);

/// Rejects a dataset that is not `rows` x `columns`.
void require_rows(const Hdf5Reader& file, const std::string& dataset, std::uint64_t rows,
                  std::uint64_t columns);

/// The paths of the datasets in the file's first few levels; at most some thousands.
std::vector<std::string> list_datasets(const Hdf5Reader& file);

}  // namespace arc::ingest
