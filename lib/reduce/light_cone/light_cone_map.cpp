#include "reduce/light_cone/light_cone_map.hpp"

#include <algorithm>

#include "reduce/light_cone/cone_sampler.hpp"

namespace arc {
namespace {

constexpr int longest_true_map = 10;  // boxes
constexpr int stretched_map = 5;
constexpr int cone_map_rows = 256;

}  // namespace

LightConeMap empty_cone_map(const RunDescription& run, const std::vector<RunOutput>& outputs) {
  const double boxes = ConeSampler(run, outputs).length() / run.box_size;
  LightConeMap map;
  if (boxes > longest_true_map) map.stretch = boxes / stretched_map;

  const int height = std::min(run.cells, cone_map_rows);
  const int width = static_cast<int>(boxes / map.stretch * height) + 1;
  map.redshifts = redshifts_outward(*run.cosmology, outputs.back().redshift,
                                    map.stretch * run.box_size / height, width);
  map.brightness = {width, height, std::vector<float>(std::size_t{1} * width * height)};
  return map;
}

void add_cone_columns(LightConeMap& map, const RunDescription& run,
                      const std::vector<RunOutput>& outputs, std::size_t position) {
  ConeSampler sampler(run, outputs);
  const int cells = run.cells;
  const int width = map.brightness.width;
  const int height = map.brightness.height;
  for (int column = 0; column < width; ++column) {
    if (later_output(outputs, map.redshifts[column]) != position) continue;
    const int z = column % height * cells / height;
    const auto line = sampler.brightness(map.redshifts[column],
                                         {{0, cells / 2, z}, {cells, cells / 2 + 1, z + 1}});
    for (int row = 0; row < height; ++row) {
      map.brightness.values[row * width + column] = line[row * cells / height];
    }
  }
}

}  // namespace arc
