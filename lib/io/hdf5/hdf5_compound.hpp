#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/hdf5/hdf5_reader.hpp"
#include "io/tables/table.hpp"

// HDF5 tables with named fields, as astropy, PyTables and numpy's record arrays give.
namespace arc {

/// The one-dimensional datasets of a compound type.
std::vector<std::string> compound_datasets(const Hdf5Reader& file);

/// An empty `dataset` stands for the file's only table.
std::unique_ptr<Table> open_compound_table(const Path& path, const std::string& dataset);

}  // namespace arc
