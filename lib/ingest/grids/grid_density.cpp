#include "ingest/grids/grid_density.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/errors.hpp"
#include "ingest/grids/grid_reader.hpp"
#include "ingest/grids/regrid.hpp"

namespace arc::ingest {
namespace {

[[noreturn]] void reject_grid_value(const GridFile& grid, const Index3& cell, double value) {
  reject("{}: its value is {}; {}", place_in_grid(grid, cell), value,
         value < 0 && value >= -1
             ? "a density cannot be negative: for rho / mean - 1, set density.quantity to contrast"
             : "a density must be finite and not negative: check the file and its byte order");
}

void regrid_batch(const Box& batch, const std::vector<double>& values, Regridder& regridder) {
  for (int plane = batch.low[2]; plane < batch.high[2]; ++plane) {
    regridder.add(plane, &values[batch.offset({batch.low[0], batch.low[1], plane})]);
  }
}

/// Several ranks may hold a cell of the file; the one that holds its lower face counts it.
double own_total(const GridFile& grid, const Box& batch, const std::vector<double>& values,
                 const Field& target) {
  const int along_z = grid.x_is_slowest ? 0 : 2;
  const auto first_source = [&](int z) {
    return static_cast<int>((std::int64_t{z} * grid.cells + target.cells - 1) / target.cells);
  };
  Box own = Box::cube(grid.cells);
  own.low[along_z] = first_source(target.box.low[2]);
  own.high[along_z] = first_source(target.box.high[2]);
  own = overlap(own, batch);
  double sum = 0;
  for (std::size_t first = 0; first < own.volume(); first += own.extent(0)) {
    const double* row = &values[batch.offset(own.cell_at(first))];
    sum += std::accumulate(row, row + own.extent(0), 0.0);
  }
  return sum;
}

}  // namespace

RegriddedDensity read_grid(const GridFile& grid, double shift, int cells,
                           const Communicator& ranks) {
  RegriddedDensity result{Field(cells, ranks)};
  Regridder regridder(grid.cells, overlap_transfers(grid.cells, cells), grid.x_is_slowest,
                      result.mass);
  GridReader reader(grid);
  for (const Box& batch : batches_of(storage_of(grid), regridder.needed(), ranks)) {
    std::vector<double> values = reader.read(batch, ranks);
    ranks.together([&] {
      for (std::size_t place = 0; place < values.size(); ++place) {
        const double value = grid.unit.linear(values[place]) + shift;
        if (!(value >= 0 && value < 1e100)) {
          reject_grid_value(grid, batch.cell_at(place), values[place]);
        }
        values[place] = value;
      }
    });
    result.file_total += own_total(grid, batch, values, result.mass);
    regrid_batch(batch, values, regridder);
  }
  result.file_total = ranks.reduced(result.file_total, Reduction::sum);
  return result;
}

std::vector<float> read_velocity_grid(const VelocityGrid& velocity, const GridFile& density,
                                      double shift, const Field& mass, const Communicator& ranks) {
  const GridFile& grid = velocity.file;
  const bool by_mass = grid.x_is_slowest == density.x_is_slowest;
  Field momentum(mass.cells, ranks);
  Regridder regridder(grid.cells, overlap_transfers(grid.cells, mass.cells), grid.x_is_slowest,
                      momentum);
  GridReader reader(grid);
  GridReader weigher(density);
  const GridFile& deeper = by_mass && density.chunk[2] > grid.chunk[2] ? density : grid;
  for (const Box& batch : batches_of(storage_of(deeper), regridder.needed(), ranks)) {
    std::vector<double> values = reader.read(batch, ranks);
    const std::vector<double> weights =
        by_mass ? weigher.read(batch, ranks) : std::vector<double>();
    ranks.together([&] {
      for (std::size_t place = 0; place < values.size(); ++place) {
        values[place] *= velocity.unit;
        if (!(std::abs(values[place]) < fastest_flow)) {
          reject("{}: its velocity is {} km/s; check its unit and its byte order",
                 place_in_grid(grid, batch.cell_at(place)), values[place]);
        }
        if (by_mass) values[place] *= density.unit.linear(weights[place]) + shift;
      }
    });
    regrid_batch(batch, values, regridder);
  }
  return by_mass ? quotient(momentum, mass)
                 : scaled(momentum, std::pow(1.0 * mass.cells / grid.cells, 3));
}

}  // namespace arc::ingest
