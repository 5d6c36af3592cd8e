#include "ingest/grids/grid_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/errors.hpp"
#include "ingest/files/binary_file.hpp"
#include "ingest/files/file_names.hpp"
#include "ingest/files/hdf5_datasets.hpp"
#include "ingest/files/hdf5_header.hpp"
#include "ingest/grids/npy_header.hpp"
#include "ingest/grids/py21cmfast.hpp"
#include "io/files/foreign_formats.hpp"
#include "io/hdf5/hdf5_statements.hpp"
#include "io/ranks/parcel.hpp"
#include "io/ranks/shared_grid.hpp"

namespace arc::ingest {
namespace {

void set_cube(GridFile& grid, const Shape& shape) {
  if (shape.size() != 3 || shape[0] != shape[1] || shape[0] != shape[2] || shape[0] < 1 ||
      shape[0] > max_grid_cells) {
    reject("{}: the grid{} has the shape [{}]; ARC needs a cube of 1 to {} cells a side",
           grid.path.string(), grid.dataset.empty() ? "" : " " + grid.dataset,
           fmt::join(shape, ", "), max_grid_cells);
  }
  grid.cells = static_cast<int>(shape[0]);
}

/// Returns the order of the axes that is usual for the file.
AxisOrder inspect_hdf5_grid(GridFile& grid, const GridOptions& options) {
  const Hdf5Reader file(grid.path);
  grid.dataset = options.dataset;
  if (grid.dataset.empty() && file.has(options.usual_dataset)) grid.dataset = options.usual_dataset;
  const auto simulated = find_21cmfast(file);
  if (grid.dataset.empty() && simulated) grid.dataset = density_of_21cmfast(file, *simulated);
  if (grid.dataset.empty()) {
    auto cubes = list_datasets(file);
    std::erase_if(cubes, [&](const std::string& name) { return file.shape(name).size() != 3; });
    if (cubes.size() != 1) {
      reject("{}: has {} three-dimensional datasets [{}]; name the one to read with \"dataset\"",
             grid.path.string(), cubes.size(), fmt::join(cubes, ", "));
    }
    grid.dataset = cubes[0];
  }
  set_cube(grid, file.shape(grid.dataset));
  grid.chunk = stored_grid(file, grid.dataset).chunk;
  grid.stated.format = "an HDF5 grid";
  grid.stated.redshift = noted_redshift(file);
  if (simulated) {
    describe_21cmfast(file, *simulated, grid);
  } else {
    take_statements(hdf5_statements(file, grid.dataset), grid.path, grid.stated);
    if (grid.stated.bare_box == grid.cells) grid.stated.bare_box.reset();  // in cells
    grid.unit = hdf5_unit(file, grid.dataset);
    grid.unit.complete_with(
        {"", split_heading(grid.dataset.substr(grid.dataset.rfind('/') + 1)).unit.log_base});
  }
  check_header(grid.stated, grid.path);
  grid.redshift = grid.stated.redshift;
  grid.order_is_assumed = !simulated && !file.has_attribute("/", "format_version");
  return simulated ? AxisOrder::xyz : AxisOrder::zyx;
}

/// Returns true for Fortran order.
bool inspect_npy(GridFile& grid, const BinaryFile& file) {
  const NpyHeader header = read_npy_header(file);
  grid.offset = header.offset;
  grid.width = header.width;
  grid.byte_order = header.byte_order;
  set_cube(grid, header.shape);
  return header.fortran_order;
}

/// The side of the cube of `width`-byte values that fills the file; 0 if none does.
std::uint64_t bare_cube_side(const BinaryFile& file, int width) {
  const std::uint64_t side = std::llround(std::cbrt(static_cast<double>(file.size()) / width));
  return side * side * side * width == file.size() ? side : 0;
}

/// A negative marker before the values says that more pieces follow, unless it is a length that
/// overflowed: then no marker closes the first piece.
Subrecords subrecords_at(const BinaryFile& file, std::uint64_t start) {
  const std::int64_t marker = file.at<std::int32_t>(start - 4);
  const bool in_pieces = marker < 0 && start - marker + 4 <= file.size() &&
                         file.at<std::int32_t>(start - marker) == -marker;
  return {start, static_cast<std::uint64_t>(in_pieces ? -marker : 0)};
}

/// Only the file's size tells the precision.
void choose_width(GridFile& grid, const BinaryFile& file, bool marked) {
  const std::uint64_t volume = Box::cube(grid.cells).volume();
  std::uint64_t stored = file.size() - grid.offset;
  if (grid.subrecords.bytes > 0) stored -= stored / (grid.subrecords.bytes + 8) * 8;
  const bool single = stored <= 4 * volume || (marked && stored == 4 * volume + 4);
  grid.width = single ? 4 : 8;
  if (stored > grid.width * volume + (marked ? 4 : 0)) {
    reject(
        "{}: has {} bytes after its header, more than one number for each of its {}^3 cells; "
        "check that it is a density",
        file.name(), stored, grid.cells);
  }
}

/// Three int32 sizes, bare or as a Fortran record, in either byte order. False without them.
bool inspect_sized(GridFile& grid, BinaryFile& file) {
  if (file.size() < 16) return false;
  const bool could_be_bare = bare_cube_side(file, 4) > 0 || bare_cube_side(file, 8) > 0;
  for (const auto order : {std::endian::little, std::endian::big}) {
    // Read backwards, a value such as 0.5 or 2.0 passes for a size.
    if (could_be_bare && order != grid.byte_order) continue;
    file.set_order(order);
    const auto word = [&](int index) -> std::uint64_t { return file.at<std::uint32_t>(4 * index); };
    const bool marked = file.size() >= 28 && word(0) == 12 && word(4) == 12;
    const int first = marked ? 1 : 0;
    const Shape shape{word(first), word(first + 1), word(first + 2)};
    const auto plausible = [](std::uint64_t side) { return side >= 1 && side <= max_grid_cells; };
    if (!std::ranges::all_of(shape, plausible)) continue;
    set_cube(grid, shape);
    grid.byte_order = order;
    grid.offset = marked ? 24 : 12;
    if (marked) grid.subrecords = subrecords_at(file, grid.offset);
    choose_width(grid, file, marked);
    return true;
  }
  if (grid.format == GridFormat::cbin) {
    reject("{}: does not start with the three sizes of a grid; correct its \"format\"",
           file.name());
  }
  return false;
}

/// No cube is twice another, so the size gives both the side and the precision.
void inspect_raw(GridFile& grid, const BinaryFile& file) {
  for (const int width : {4, 8}) {
    const std::uint64_t side = bare_cube_side(file, width);
    if (side == 0) continue;
    grid.width = width;
    return set_cube(grid, {side, side, side});
  }
  reject_foreign_format(file.text(0, signature_bytes), file.name());
  reject(
      "{}: is in no known grid format, and its {} bytes are not a cube of float32 or float64 "
      "values; it is truncated or another kind of file",
      file.name(), file.size());
}

GridFormat grid_format_of(const BinaryFile& file, const Path& path) {
  const std::string name = path.filename().string();
  if (claims_hdf5(file)) return GridFormat::hdf5;
  if (is_npy(file)) return GridFormat::npy;
  // These hold the same bytes as one another, or as a raw file: only the name tells.
  if (name.find("n_all.dat") != std::string::npos) return GridFormat::cubep3m;
  if (name.find(".den.") != std::string::npos) return GridFormat::pkdgrav;
  return name.ends_with(".cbin") ? GridFormat::cbin : GridFormat::automatic;
}

}  // namespace

void carry_members(Parcel& parcel, GridFile& grid) {
  // These stop compiling when a member is added.
  auto& [path, format, cells, x_is_slowest, order_is_assumed, redshift, dataset, offset, width,
         byte_order, subrecords, chunk, stated, unit, is_contrast, velocities] = grid;
  auto& [unit_text, log_base, is_certain] = unit;
  parcel.carry(path, format, cells, x_is_slowest, order_is_assumed, redshift, dataset, offset,
               width, byte_order, subrecords, chunk, stated, unit_text, log_base, is_certain,
               is_contrast, velocities);
}

void carry_members(Parcel& parcel, VelocityGrid& velocity) {
  auto& [file, unit] = velocity;
  parcel.carry(file, unit);
}

GridFile inspect_grid(const Path& path, const GridOptions& options) {
  BinaryFile file(path);
  GridFile grid{path, options.format};
  if (grid.format == GridFormat::automatic) grid.format = grid_format_of(file, path);
  grid.byte_order = options.byte_order;
  grid.order_is_assumed = !grid.has_own_unit();

  bool reversed = false;
  AxisOrder usual = grid.format == GridFormat::cbin ? AxisOrder::xyz : AxisOrder::zyx;
  if (grid.format == GridFormat::hdf5) {
    usual = inspect_hdf5_grid(grid, options);
  } else if (grid.format == GridFormat::npy) {
    reversed = inspect_npy(grid, file);
  } else if (grid.format == GridFormat::raw || grid.format == GridFormat::pkdgrav ||
             !inspect_sized(grid, file)) {
    inspect_raw(grid, file);
  }
  if (grid.format == GridFormat::automatic) grid.format = GridFormat::raw;
  if (grid.format == GridFormat::cubep3m) grid.redshift = redshift_in_name(path);
  if (grid.redshift && !(*grid.redshift > -1 && *grid.redshift < 1e6)) {
    reject("{}: its redshift, {}, is impossible; the file is damaged", file.name(), *grid.redshift);
  }

  const std::uint64_t side = grid.cells;
  const std::uint64_t end =
      grid.subrecords.stored_at(grid.offset + side * side * side * grid.width - 1) + 1;
  if (grid.format != GridFormat::hdf5 && end > file.size()) {
    reject(
        "{}: is truncated: its header claims {}^3 values, which need {} bytes, but it has {}; "
        "copy it again",
        file.name(), side, end, file.size());
  }
  grid.x_is_slowest = (options.axis_order.value_or(usual) == AxisOrder::xyz) != reversed;
  grid.order_is_assumed &= !options.axis_order;
  return grid;
}

}  // namespace arc::ingest
