#include "evolve/sources/grid_sources.hpp"

#include <algorithm>
#include <cmath>

#include "evolve/sources/lit_cells.hpp"

namespace arc {
namespace {

std::vector<double> redshifts_of(const EmissivitySeries& series) {
  std::vector<double> redshifts(series.grids.size());
  std::ranges::transform(series.grids, redshifts.begin(), &EmissivityGrid::redshift);
  return redshifts;
}

}  // namespace

GridSources::GridSources(const EmissivitySeries& series, const Clock& clock, Device& device,
                         const Decomposition& decomposition)
    : series_(series),
      device_(device),
      decomposition_(decomposition),
      blend_(clock, redshifts_of(series), [this](int grid) {
        const auto* held = std::ranges::find(slots_, grid, &Slot::grid);
        double total = held != slots_.end() ? held->census.rate : read(grid).census.rate;
        decomposition_.sum_over_subvolumes(std::span(&total, 1));
        return total;
      }) {
  for (const EmissivityGrid& grid : series.grids) {
    if (series.grids.size() > 1) times_.push_back(clock.time_of(grid.redshift));
  }
}

GridSources::Slot GridSources::read(int grid) const {
  Slot slot{grid};
  if (grid < 0) return slot;
  // The ranks may read it together.
  const std::vector<double> rates = series_.grids[grid].read(decomposition_.owned());
  decomposition_.ranks().together([&] {
    for (const double rate : rates) {
      slot.census.count += rate > 0 ? 1 : 0;
      slot.census.rate += rate;
    }
    if (slot.census.rate == 0) return;
    slot.unit = std::exp2(std::ilogb(slot.census.rate));
    std::vector<float> values(rates.size());
    std::ranges::transform(rates, values.begin(),
                           [&](double rate) { return static_cast<float>(rate / slot.unit); });
    slot.values = {device_, values};
  });
  return slot;
}

void GridSources::prepare(const Interval& span) {
  // An instant at a grid's own time belongs to the interval that it ends.
  const auto later = std::ranges::lower_bound(times_, span.middle()) - times_.begin();
  const bool between = later > 0 && later < std::ssize(times_);
  const int early = std::max(static_cast<int>(later) - 1, 0);
  if (slots_[1].grid == early) std::swap(slots_[0], slots_[1]);
  const std::array wanted{early, between ? early + 1 : -1};
  for (const int slot : {0, 1}) {
    if (slots_[slot].grid == wanted[slot]) continue;
    slots_[slot] = {};
    slots_[slot] = read(wanted[slot]);
  }
  const auto weights = between ? blend_.weights(early, true, span) : std::array{1.0, 0.0};
  for (const int slot : {0, 1}) slots_[slot].weight = weights[slot];
}

Census GridSources::census(int spectrum) const {
  if (spectrum != series_.spectrum) return {};
  const auto& [early, late] = slots_;
  return {std::max(early.census.count, late.census.count),
          early.weight * early.census.rate + late.weight * late.census.rate};
}

void GridSources::add_emitters(const std::vector<bool>& swept,
                               std::vector<Emitter>& emitters) const {
  if (!swept[series_.spectrum])
    add_cell_emitters(*this, series_.spectrum, device_, decomposition_, emitters);
}

double GridSources::add_rates(int spectrum, double unit, DeviceSpan<float> grid) const {
  if (spectrum != series_.spectrum) return 0;
  const auto& [early, late] = slots_;
  return sum_over_items(
      device_, grid.size(),
      kernel::AddBlendedGrids{{early.values.span(), late.values.span()},
                              {early.weight * early.unit / unit, late.weight * late.unit / unit},
                              grid})[0];
}

}  // namespace arc
