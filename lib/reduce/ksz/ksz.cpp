#include "reduce/ksz/ksz.hpp"

#include "physics/atoms/cross_sections.hpp"
#include "reduce/sight_lines/lines.hpp"

namespace arc {
namespace {

/// Per mean hydrogen nucleus.
SlabField free_electrons(const OutputGas& gas) {
  SlabField electrons = gas.read("x_HII");
  for (const auto& [ion, charge] : {std::pair{"x_HeII", 1}, {"x_HeIII", 2}}) {
    if (!gas.has(ion)) continue;
    const SlabField fraction = gas.read(ion);
    const auto weight = static_cast<float>(charge * helium_ratio(gas.run().helium_mass_fraction));
    for (std::size_t i = 0; i < fraction.values.size(); ++i) {
      electrons.values[i] += weight * fraction.values[i];
    }
  }
  return product_of(std::move(electrons), gas.overdensity());
}

/// The weighted sums along every line, on every rank.
std::vector<float> layer_sums(const Lines& lines, std::span<const float> values,
                              const KszMap::Layer& layer, const Communicator& ranks) {
  const std::size_t cells = lines.cells();
  std::vector<float> sums(lines.sheets() * cells);
#pragma omp parallel for
  for (int sheet = 0; sheet < lines.sheets(); ++sheet) {
    lines.add_weighted(values, sheet, layer.first, layer.weights,
                       std::span(sums).subspan(sheet * cells, cells));
  }
  return ranks.gather_all(sums);
}

}  // namespace

FlowPower measure_flows(OutputGas& gas, KszMap* map, std::size_t position) {
  const int cells = gas.run().cells;
  const Communicator& ranks = gas.ranks();
  TransversePower of_momentum(cells, gas.run().box_size);
  TransversePower of_electrons = of_momentum;
  const KszMap::Layer whole{0, 0, 0, std::vector<float>(cells, 1.0F / static_cast<float>(cells))};

  SlabField electrons = free_electrons(gas);
  for (int axis = 0; axis < 3; ++axis) {
    const Lines lines(cells, axis, ranks);
    lines.from_slab(electrons.values);
    std::vector<float> momentum = gas.velocity(axis);
    for (std::size_t i = 0; i < momentum.size(); ++i) momentum[i] *= electrons.values[i];

    const auto mean_electrons = layer_sums(lines, electrons.values, whole, ranks);
    const auto mean_momentum = layer_sums(lines, momentum, whole, ranks);
    if (ranks.is_root()) {
      of_electrons.add(mean_electrons);
      of_momentum.add(mean_momentum);
    }
    if (map == nullptr) continue;
    for (const KszMap::Layer& layer : map->layers(position, axis)) {
      const auto sums = layer_sums(lines, momentum, layer, ranks);
      if (ranks.is_root()) map->add(layer, sums);
    }
  }
  return {of_momentum.wave_numbers(), of_momentum.power(), of_electrons.power()};
}

}  // namespace arc
