#include "reduce/forest/damping_wings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "reduce/forest/absorption.hpp"
#include "reduce/sight_lines/spread.hpp"

namespace arc {
namespace {

constexpr double foreground_speed = 30000;  // km/s
constexpr double most_foreground_cells = 1 << 17;

struct WingHalo {
  Vector3 position;
  double mass;
  std::uint64_t id;
};

void keep_chosen(std::vector<WingHalo>& halos, const WingTargets& targets) {
  std::ranges::sort(halos, [](const WingHalo& a, const WingHalo& b) {
    return std::tie(b.mass, a.id, a.position) < std::tie(a.mass, b.id, b.position);
  });
  const auto lighter =
      halos.begin() + std::min<std::ptrdiff_t>(targets.heaviest, std::ssize(halos));
  const auto unnamed = [&](const WingHalo& halo) {
    return std::ranges::find(targets.ids, halo.id) == targets.ids.end();
  };
  halos.erase(std::remove_if(lighter, halos.end(), unnamed), halos.end());
}

/// From 100 to 10,000 km/s.
std::vector<double> wing_offsets() {
  std::vector<double> offsets;
  for (int i = 0; i <= 20; ++i) offsets.push_back(100 * std::pow(10, i / 10.0));
  return offsets;
}

/// `depths` and `velocities` are the plane of the source, which is at rest in its cell's gas.
void add_foreground(const Vector3& source, std::span<const float> depths,
                    std::span<const float> velocities, int cells, double speed,
                    std::span<const double> offsets, std::span<double> wing) {
  const Index3 home = cell_of(source, cells);
  const double origin = source[0] * cells + velocities[home[1] * cells + home[0]] / speed;
  const double beyond_own = foreground_speed / speed - (source[0] * cells - home[0]);
  const double count = 1 + std::clamp(beyond_own, 0.0, most_foreground_cells);
  for (int lap = 0, passed = 0; passed < count; ++lap) {
    const std::size_t row =
        (home[1] + std::llround(lap * std::numbers::phi * cells)) % cells * cells;
    const std::vector<double> faces = moved_faces(velocities.subspan(row, cells), speed);
    for (int x = lap == 0 ? home[0] : cells - 1; x >= 0 && passed < count; --x, ++passed) {
      const double share = passed == 0 ? source[0] * cells - x : 1;
      const double far = (origin + 1.0 * lap * cells - faces[x]) * speed;
      const double near = far - share * (faces[x + 1] - faces[x]) * speed;
      for (std::size_t i = 0; i < offsets.size(); ++i) {
        wing[i] += wing_depth(depths[row + x], share * speed, near, far, offsets[i]);
      }
    }
  }
}

}  // namespace

HaloList wing_sources(const WingTargets& targets, const EpochFile* epoch,
                      const Communicator& ranks) {
  std::vector<WingHalo> halos;
  if (epoch != nullptr) {
    const Box planes = slab(epoch->header().cells, ranks.size(), ranks.rank());
    const HaloList own = epoch->halos(planes, ranks);
    for (std::size_t i = 0; i < own.size(); ++i) {
      halos.push_back({own.positions[i], own.masses[i], own.ids[i]});
    }
    keep_chosen(halos, targets);
  }
  halos = ranks.gather_all(halos);
  keep_chosen(halos, targets);
  HaloList sources;
  for (const WingHalo& halo : halos) sources.add(halo.position, halo.mass, halo.id);
  for (const Vector3& position : targets.positions) sources.add(position, NAN, 0);
  return sources;
}

EcsvTable damping_wings(OutputGas& gas, const HaloList& sources) {
  const int cells = gas.run().cells;
  const SlabField velocity{gas.ranks(), cells, gas.velocity(0)};
  SlabField depth = product_of(gas.read("n_H"), gas.read("x_HI"));
  const double per_atom = gunn_peterson_depth(1, gas.run().cosmology->hubble_rate(gas.redshift()));
  for (float& value : depth.values) value = static_cast<float>(value * per_atom);

  const std::vector<double> offsets = wing_offsets();
  std::vector<double> wings(sources.size() * offsets.size());
#pragma omp parallel for schedule(dynamic)
  for (std::size_t n = 0; n < sources.size(); ++n) {
    const int plane = cell_of(sources.positions[n], cells)[2] - depth.box().low[2];
    if (plane < 0 || plane >= depth.planes()) continue;
    add_foreground(sources.positions[n], depth.plane(plane), velocity.plane(plane), cells,
                   cell_speed(gas.run(), gas.redshift()), offsets,
                   std::span(wings).subspan(n * offsets.size(), offsets.size()));
  }
  gas.ranks().reduce(wings, Reduction::sum);  // exact: one rank has each entry

  EcsvTable table;
  table.columns = {
      {"source", "", "From 0: the halos, heaviest first, then positions", EcsvColumn::Kind::count},
      {"halo", "", "Its id in the nearest epoch, or none", EcsvColumn::Kind::text},
      {"mass", "solMass", "Of the halo; nan for a position"},
      {"velocity", "km / s", "To the red of Lyman-alpha at the source"},
      {"tau", "", "Optical depth of the damping wing"},
      {"flux", "", "exp(-tau)"}};
  for (std::size_t row = 0; row < wings.size(); ++row) {
    const std::size_t n = row / offsets.size();
    const double mass = sources.masses[n];
    table.add_row({static_cast<double>(n),
                   std::isnan(mass) ? "none" : std::to_string(sources.ids[n]), mass,
                   offsets[row % offsets.size()], wings[row], std::exp(-wings[row])});
  }
  return table;
}

}  // namespace arc
