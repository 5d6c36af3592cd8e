#pragma once

#include <map>
#include <string>

#include "io/hdf5/hdf5_reader.hpp"
#include "io/tables/statements.hpp"

// What an HDF5 file of no particular code says about itself, in its attributes.
namespace arc {

/// An object's attributes as text, by their names in lower case. A list is left out, unless its
/// values are all the same. Empty if there is no such object.
std::map<std::string, std::string> hdf5_attributes(const Hdf5Reader& file,
                                                   const std::string& object);

/// Those of a dataset, of its group, of the root and of the usual header groups, in that order.
Statements hdf5_statements(const Hdf5Reader& file, const std::string& dataset);

/// From the attribute `units`, or from the factor to cgs and the powers of h and a that AREPO,
/// EAGLE and SWIFT write, if the dataset is a length or a mass.
StatedUnit hdf5_unit(const Hdf5Reader& file, const std::string& dataset,
                     std::optional<Dimension> dimension = {});

}  // namespace arc
