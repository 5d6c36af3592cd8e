#include "reduce/signal/observed_signal.hpp"

#include <algorithm>

#include "reduce/sight_lines/lines.hpp"
#include "reduce/sight_lines/spread.hpp"

namespace arc {

void to_redshift_space(SlabField& field, std::span<const float> velocity, double cell_speed) {
  const std::size_t cells = field.cells;
  const Lines lines(field.cells, 2, field.ranks);
  lines.from_slab(field.values);
#pragma omp parallel for schedule(dynamic)
  for (int sheet = 0; sheet < lines.sheets(); ++sheet) {
    std::vector<float> values = lines.sheet(field.values, sheet);
    const std::vector<float> speeds = lines.sheet(velocity, sheet);
    std::vector<double> seen(cells);
    for (std::size_t first = 0; first < values.size(); first += cells) {
      const auto faces = moved_faces(std::span(speeds).subspan(first, cells), cell_speed);
      std::ranges::fill(seen, 0);
      for (std::size_t i = 0; i < cells; ++i)
        spread(seen, faces[i], faces[i + 1], values[first + i]);
      std::ranges::copy(seen, values.data() + first);
    }
    lines.set_sheet(field.values, sheet, values);
  }
  lines.to_slab(field.values);
}

ObservedSignal::ObservedSignal(OutputGas& gas, const SpinHistory* spin, bool redshift_space)
    : neutral(gas.overdensity()) {
  if (spin != nullptr) cold = neutral;
  neutral = product_of(std::move(neutral), gas.read("x_HI"));
  if (spin != nullptr) {
    spin->to_coldness(cold, gas.redshift());
    const double per_mean = 1 / spin->mean_coldness(gas.redshift());
    for (std::size_t i = 0; i < cold.values.size(); ++i) {
      cold.values[i] *= per_mean * neutral.values[i];
    }
  }
  if (!redshift_space) return;
  const std::vector<float> velocity = gas.velocity(2);
  const double speed = cell_speed(gas.run(), gas.redshift());
  to_redshift_space(neutral, velocity, speed);
  if (spin != nullptr) to_redshift_space(cold, velocity, speed);
}

void add_signal(std::span<float> values, std::span<const float> neutral,
                std::span<const float> cold, double brightness, double coldness) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double absorbed = cold.empty() ? 0 : coldness * cold[i];
    values[i] += static_cast<float>(brightness * (neutral[i] - absorbed));
  }
}

}  // namespace arc
