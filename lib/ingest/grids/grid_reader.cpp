#include "ingest/grids/grid_reader.hpp"

#include <fmt/format.h>

namespace arc::ingest {

std::vector<double> GridReader::read(const Box& box, const Communicator& ranks) {
  return read_shared<double>(
      storage_of(grid_), box, [this](const Box& part) { return read_here(part); }, ranks);
}

std::vector<double> GridReader::read_here(const Box& box) {
  if (grid_.format == GridFormat::hdf5) {
    if (!hdf5_) hdf5_.emplace(grid_.path);
    return hdf5_->read_box<double>(grid_.dataset, box);
  }
  if (!binary_) {
    binary_.emplace(grid_.path);
    binary_->set_order(grid_.byte_order);
    binary_->join(grid_.subrecords);
  }
  std::vector<double> values(box.volume());
  const std::size_t run = box.extent(0) * (box.extent(0) == grid_.cells ? box.extent(1) : 1);
  for (std::size_t first = 0; first < values.size(); first += run) {
    const std::size_t place = Box::cube(grid_.cells).offset(box.cell_at(first));
    binary_->read_reals(grid_.offset + place * grid_.width, grid_.width,
                        std::span(values).subspan(first, run));
  }
  return values;
}

std::string place_in_grid(const GridFile& grid, const Index3& cell) {
  const auto [x, y, z] = with_axes_of(grid, cell);
  return fmt::format("{}, cell (x, y, z) = ({}, {}, {})", grid.path.string(), x, y, z);
}

}  // namespace arc::ingest
