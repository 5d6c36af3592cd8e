#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/box.hpp"
#include "ingest/files/file_header.hpp"
#include "ingest/files/subrecords.hpp"
#include "io/files/path.hpp"

namespace arc::ingest {

enum class GridFormat { automatic, hdf5, npy, raw, cbin, cubep3m, pkdgrav };
/// An array's indices: a[x][y][z] or a[z][y][x].
enum class AxisOrder { xyz, zyx };

inline constexpr int max_grid_cells = 1 << 14;

struct GridOptions {
  GridFormat format = GridFormat::automatic;
  std::string dataset;
  /// The dataset to take from a file that has several, if none is named.
  std::string usual_dataset = "/fields/overdensity";
  std::optional<AxisOrder> axis_order;
  std::endian byte_order = std::endian::little;  ///< of a file with no header
};

struct VelocityGrid;

/// Where a cubic grid is in a file.
struct GridFile {
  Path path;
  GridFormat format = GridFormat::raw;
  int cells = 0;
  bool x_is_slowest = false;
  /// Neither the format nor the user settles the order of the axes.
  bool order_is_assumed = false;
  std::optional<double> redshift;

  std::string dataset;
  std::uint64_t offset = 0;
  int width = 4;  ///< bytes of a value
  std::endian byte_order = std::endian::little;
  Subrecords subrecords;
  /// The block that HDF5 reads whole, from the fastest axis to the slowest; or zeros.
  Index3 chunk{};

  /// The box and the cosmology, where the file records them.
  FileHeader stated;
  /// Of the values. `read_grid` undoes a logarithm, and leaves the unit to its caller.
  StatedUnit unit;
  /// The format says that the values are rho / mean - 1.
  bool is_contrast = false;
  /// Along x, y and z, for a density that has them.
  std::vector<VelocityGrid> velocities;

  /// These formats hold a density in their code's own unit.
  bool has_own_unit() const {
    return format == GridFormat::cubep3m || format == GridFormat::pkdgrav;
  }
};

/// One component of the velocity, on as many cells as its density grid.
struct VelocityGrid {
  GridFile file;
  double unit = 1;  ///< km/s
};

void carry_members(Parcel& parcel, GridFile& grid);
void carry_members(Parcel& parcel, VelocityGrid& velocity);

/// Reads the header, and checks that the file holds what it claims.
GridFile inspect_grid(const Path& path, const GridOptions& options);

}  // namespace arc::ingest
