#include "evolve/sources/lit_cells.hpp"

#include <algorithm>
#include <cmath>

namespace arc {

std::vector<kernel::LitCell> cells_above(Device& device, DeviceSpan<const float> grid,
                                         double threshold, double count) {
  if (count == 0) return {};
  const DeviceArray<kernel::LitCell> list(device, static_cast<std::size_t>(count));
  const DeviceArray<unsigned> length(device, 1);
  for_each_item(device, grid.size(),
                kernel::ListBrightCells{grid, threshold, list.span(), length.span()});
  std::vector<kernel::LitCell> cells = list.to_host();
  std::ranges::sort(cells, {}, &kernel::LitCell::cell);
  return cells;
}

void add_cell_emitters(const SourceKind& kind, int spectrum, Device& device,
                       const Decomposition& decomposition, std::vector<Emitter>& emitters) {
  const double total = kind.census(spectrum).rate;
  if (total == 0) return;
  const double unit = std::exp2(std::ilogb(total));
  const Box owned = decomposition.owned();
  const DeviceArray<float> grid(device, owned.volume());
  kind.add_rates(spectrum, unit, grid.span());
  const double count =
      sum_over_items(device, grid.size(), kernel::CountBrightCells{grid.span(), 0})[0];
  for (const auto& [cell, rate] : cells_above(device, grid.span(), 0, count)) {
    emitters.push_back(
        cell_emitter(owned.cell_at(cell), decomposition.domain().cells, rate * unit, spectrum));
  }
}

}  // namespace arc
