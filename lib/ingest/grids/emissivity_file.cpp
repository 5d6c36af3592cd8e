#include "ingest/grids/emissivity_file.hpp"

#include "core/errors.hpp"
#include "ingest/grids/grid_reader.hpp"
#include "io/text/text_fields.hpp"

namespace arc::ingest {
namespace {

/// Photons/s; far above all the light in the observable universe.
constexpr double highest_cell_rate = 1e100;

/// "photons/s/cell" and "1/s per cell" say no more than "photons/s".
StatedUnit without_per_cell(StatedUnit unit) {
  for (const std::string_view ending : {"/cell", " per cell", " cell^-1"}) {
    if (unit.text.ends_with(ending)) unit.text.resize(unit.text.size() - ending.size());
  }
  return unit;
}

}  // namespace

EmissivityFile::EmissivityFile(GridFile grid) : grid_(std::move(grid)) {
  if (grid_.has_own_unit() || grid_.is_contrast) {
    reject("{}: holds a density, not photons/s; name it under density.grids", grid_.path.string());
  }
  if (grid_.unit.text.empty()) return;
  const auto rate = without_per_cell(grid_.unit).quantity(Dimension::rate);
  if (!rate || rate->h_power != 0) {
    reject("{}: the unit of {}, \"{}\", is not a rate; give each cell's photons/s",
           grid_.path.string(), grid_.dataset, excerpt(grid_.unit.text));
  }
  unit_ = rate->value;
}

void EmissivityFile::to_rates(const Box& stored, std::vector<double>& values) const {
  for (std::size_t place = 0; place < values.size(); ++place) {
    const double value = values[place];
    values[place] = grid_.unit.linear(value) * unit_;
    if (values[place] >= 0 && values[place] < highest_cell_rate) continue;
    reject("{}: its value is {}; an emissivity must be finite and not negative: {}",
           place_in_grid(grid_, stored.cell_at(place)), value,
           value > 0 && grid_.width == 4 && grid_.format != GridFormat::hdf5
               ? "float32 ends at 3e38, so save it as float64"
               : "correct the file, or check its byte order");
  }
}

std::vector<double> EmissivityFile::read(const Box& box, const Communicator& ranks) const {
  const Box stored{with_axes_of(grid_, box.low), with_axes_of(grid_, box.high)};
  std::vector<double> rates(box.volume());
  GridReader reader(grid_);
  for (const Box& batch : batches_of(storage_of(grid_), stored, ranks)) {
    std::vector<double> values = reader.read(batch, ranks);
    ranks.together([&] { to_rates(batch, values); });
    const double* next = values.data();
    for (Index3 cell = batch.low; cell[2] < batch.high[2]; ++cell[2]) {
      for (cell[1] = batch.low[1]; cell[1] < batch.high[1]; ++cell[1]) {
        for (cell[0] = batch.low[0]; cell[0] < batch.high[0]; ++cell[0]) {
          rates[box.offset(with_axes_of(grid_, cell))] = *next++;
        }
      }
    }
  }
  return rates;
}

void EmissivityFile::check(int part, int parts) const {
  const StoredGrid storage = storage_of(grid_);
  const std::vector<Box> tiles = storage.tiles_in(Box::cube(grid_.cells), parts);
  const auto start = [&](int index) { return share_start(std::ssize(tiles), parts, index); };
  GridReader reader(grid_);
  for (auto tile = start(part); tile < start(part + 1); ++tile) {
    for (const Box& batch : batches_of(storage, tiles[tile], {})) {
      std::vector<double> values = reader.read(batch, {});
      to_rates(batch, values);
    }
  }
}

}  // namespace arc::ingest
