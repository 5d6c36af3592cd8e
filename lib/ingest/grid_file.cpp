#include "ingest/grid_file.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/errors.hpp"
#include "ingest/binary_file.hpp"
#include "ingest/hdf5_header.hpp"
#include "io/text_fields.hpp"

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

void inspect_hdf5_grid(GridFile& grid, const GridOptions& options) {
  const Hdf5Reader file(grid.path);
  grid.dataset = options.dataset;
  if (grid.dataset.empty() && file.has(options.usual_dataset)) grid.dataset = options.usual_dataset;
  if (grid.dataset.empty()) {
    auto cubes = list_datasets(file);
    std::erase_if(cubes, [&](const std::string& name) { return file.shape(name).size() != 3; });
    if (cubes.size() != 1) {
      reject("{}: has {} three-dimensional datasets [{}]; name the density with \"dataset\"",
             grid.path.string(), cubes.size(), fmt::join(cubes, ", "));
    }
    grid.dataset = cubes[0];
  }
  set_cube(grid, file.shape(grid.dataset));
  grid.redshift = header_number(file, {"redshift", "Redshift"});
  grid.order_is_assumed = !file.has_attribute("/", "format_version");
}

/// What follows "'key':" in a .npy header, up to one of the `ends`.
std::string npy_value(const std::string& header, const std::string& key, const char* ends) {
  const std::size_t colon = header.find(':', header.find(key));
  const std::size_t start = header.find_first_not_of(": '\"(", colon);
  if (start == std::string::npos) return {};
  return header.substr(start, header.find_first_of(ends, start) - start);
}

/// Returns true for Fortran order.
bool inspect_npy(GridFile& grid, const BinaryFile& file) {
  if (file.text(0, 6) != "\x93NUMPY") {
    reject("{}: does not start as a .npy file does; correct its \"format\"", file.name());
  }
  const bool first_version = file.at<std::uint8_t>(6) == 1;
  const std::uint64_t start = first_version ? 10 : 12;
  const std::uint64_t length =
      first_version ? file.at<std::uint16_t>(8) : file.at<std::uint32_t>(8);
  const std::string header = file.text(start, std::min<std::uint64_t>(length, 1U << 16U));
  grid.offset = start + length;

  const std::string type = npy_value(header, "descr", "'\"");
  if (type != "<f4" && type != "<f8" && type != ">f4" && type != ">f8") {
    reject("{}: holds values of the type \"{}\"; save it as float32 or float64", file.name(),
           excerpt(type));
  }
  grid.width = type[2] - '0';
  grid.byte_order = type[0] == '>' ? std::endian::big : std::endian::little;

  const std::string sides = npy_value(header, "shape", ")");
  std::vector<std::string_view> words;
  split_fields(sides, ',', words);
  Shape shape;
  for (std::string_view word : words) {
    if (word.ends_with('L')) word.remove_suffix(1);  // Python 2
    const double side = parse_number(word).value_or(-1);
    if (side >= 0 && side < 1e18 && shape.size() < 32)
      shape.push_back(static_cast<std::uint64_t>(side));
  }
  set_cube(grid, shape);
  return npy_value(header, "fortran_order", ", }") == "True";
}

/// Three int32 sizes, bare or as a Fortran record, in either byte order.
bool inspect_sized(GridFile& grid, BinaryFile& file, bool insist) {
  if (file.size() < 16) return false;
  for (const auto order : {std::endian::little, std::endian::big}) {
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
    const std::uint64_t volume = shape[0] * shape[1] * shape[2];
    const std::uint64_t stored = file.size() - grid.offset;
    const bool single = stored <= 4 * volume || (marked && stored == 4 * volume + 4);
    grid.width = single ? 4 : 8;
    if (stored > grid.width * volume + (marked ? 4 : 0)) {
      reject(
          "{}: has {} bytes after its header, more than one number for each of its {}^3 cells; "
          "check that it is a density",
          file.name(), stored, grid.cells);
    }
    return true;
  }
  if (insist)
    reject("{}: does not start with the three sizes of a grid; correct its \"format\"",
           file.name());
  return false;
}

/// No cube is twice another, so the size gives both the side and the precision.
void inspect_raw(GridFile& grid, const BinaryFile& file) {
  for (const int width : {4, 8}) {
    const std::uint64_t side = std::llround(std::cbrt(static_cast<double>(file.size()) / width));
    if (side == 0 || side * side * side * width != file.size()) continue;
    grid.width = width;
    return set_cube(grid, {side, side, side});
  }
  reject(
      "{}: is in no known grid format, and its {} bytes are not a cube of float32 or float64 "
      "values; it is truncated or another kind of file",
      file.name(), file.size());
}

GridFormat grid_format_of(const BinaryFile& file, const Path& path) {
  const std::string name = path.filename().string();
  if (file.text(0, 4) == "\x89HDF" || Hdf5Reader::is_hdf5(path)) return GridFormat::hdf5;
  if (file.text(0, 6) == "\x93NUMPY") return GridFormat::npy;
  // These hold the same bytes as one another, or as a raw file: only the name tells.
  if (name.find("n_all.dat") != std::string::npos) return GridFormat::cubep3m;
  if (name.find(".den.") != std::string::npos) return GridFormat::pkdgrav;
  return name.ends_with(".cbin") ? GridFormat::cbin : GridFormat::automatic;
}

}  // namespace

GridFile inspect_grid(const Path& path, const GridOptions& options) {
  BinaryFile file(path);
  GridFile grid{path, options.format};
  if (grid.format == GridFormat::automatic) grid.format = grid_format_of(file, path);
  grid.byte_order = options.byte_order;
  grid.order_is_assumed = !grid.has_own_unit();

  bool reversed = false;
  if (grid.format == GridFormat::hdf5) {
    inspect_hdf5_grid(grid, options);
  } else if (grid.format == GridFormat::npy) {
    reversed = inspect_npy(grid, file);
  } else if (grid.format == GridFormat::raw || grid.format == GridFormat::pkdgrav ||
             !inspect_sized(grid, file, grid.format == GridFormat::cbin)) {
    inspect_raw(grid, file);
  }
  if (grid.format == GridFormat::automatic) grid.format = GridFormat::raw;
  if (grid.format == GridFormat::cubep3m) grid.redshift = redshift_in_name(path);
  if (grid.redshift && !(*grid.redshift > -1 && *grid.redshift < 1e6)) {
    reject("{}: its redshift, {}, is impossible; the file is damaged", file.name(), *grid.redshift);
  }

  const std::uint64_t side = grid.cells;
  const std::uint64_t end = grid.offset + side * side * side * grid.width;
  if (grid.format != GridFormat::hdf5 && end > file.size()) {
    reject(
        "{}: is truncated: its header claims {}^3 values, which need {} bytes, but it has {}; "
        "copy it again",
        file.name(), side, end, file.size());
  }
  const AxisOrder usual = grid.format == GridFormat::cbin ? AxisOrder::xyz : AxisOrder::zyx;
  grid.x_is_slowest = (options.axis_order.value_or(usual) == AxisOrder::xyz) != reversed;
  grid.order_is_assumed &= !options.axis_order;
  return grid;
}

}  // namespace arc::ingest
