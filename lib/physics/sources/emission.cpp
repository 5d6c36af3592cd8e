#include "physics/sources/emission.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "core/random.hpp"
#include "physics/sources/galaxies.hpp"

namespace arc {
namespace {

double escape_fraction(const HaloPopulation& population, double mass) {
  return std::min(
      population.escape_fraction * std::pow(mass / population.pivot_mass, population.escape_slope),
      1.0);
}

Vector3 scaled_to_cells(const Vector3& position, int cells) {
  return {position[0] * cells, position[1] * cells, position[2] * cells};
}

}  // namespace

Index3 cell_of(const Vector3& position, int cells) {
  Index3 cell{};
  for (int axis = 0; axis < 3; ++axis) {
    cell[axis] = std::clamp(static_cast<int>(position[axis] * cells), 0, cells - 1);
  }
  return cell;
}

Emitter cell_emitter(const Index3& cell, int cells, double rate, int spectrum) {
  return {{cell[0] + 0.5, cell[1] + 0.5, cell[2] + 0.5},
          rate,
          RandomStream(1, Box::cube(cells).offset(cell), spectrum).bits(),
          spectrum};
}

double share_switched_on(const Schedule& schedule, double start, double end) {
  return share_switched_on(schedule.on, schedule.off, start, end);
}

Emitter point_emitter(const PointSource& point, int index, int cells, double start, double end) {
  Emitter emitter{scaled_to_cells(point.position, cells),
                  point.rate * share_switched_on(point.schedule, start, end),
                  RandomStream(0, index).bits(), point.spectrum};
  // A source at a cell's centre gets the very rays of that cell in an emissivity grid.
  const auto is_central = [](double x) { return std::abs(x - std::floor(x) - 0.5) < 1e-4; };
  if (std::ranges::all_of(emitter.position, is_central)) {
    emitter = cell_emitter(cell_of(point.position, cells), cells, emitter.rate, point.spectrum);
  }
  if (point.half_angle < constants::pi) {
    const double length = std::hypot(point.axis[0], point.axis[1], point.axis[2]);
    emitter.beam = BeamShape::cone;
    emitter.axis = {point.axis[0] / length, point.axis[1] / length, point.axis[2] / length};
    emitter.open_fraction = std::pow(std::sin(0.5 * point.half_angle), 2);
  }
  return emitter;
}

double mean_halo_rate(const HaloPopulation& population, double mass, double baryon_fraction) {
  if (!(mass > 0) || mass < population.min_mass || mass >= population.max_mass) return 0;
  const double baryons = mass * constants::solar_mass * baryon_fraction / constants::hydrogen_mass;
  const double efficiency =
      population.stars ? stellar_fraction(population, mass)
                       : std::pow(mass / population.pivot_mass, population.efficiency_slope);
  return escape_fraction(population, mass) * population.photons_per_baryon * efficiency * baryons /
         population.lifetime;
}

double burst_phase(int index, const Halo& halo, std::uint64_t seed) {
  RandomStream random(seed, halo.id, index + 1);
  random.bits();  // the emitter's key
  return random.uniform();
}

Emitter halo_emitter(const HaloPopulation& population, int index, const Halo& halo, int cells,
                     double rate, std::uint64_t seed) {
  RandomStream random(seed, halo.id, index + 1);
  Emitter emitter{scaled_to_cells(halo.position, cells), rate, random.bits(), population.spectrum};
  random.bits();  // the phase of its bursts
  if (population.beam != BeamShape::isotropic && escape_fraction(population, halo.mass) < 1) {
    const double z = 2 * random.uniform() - 1;
    const double phi = 2 * constants::pi * random.uniform();
    const double radius = std::sqrt(1 - z * z);
    emitter.beam = population.beam;
    emitter.axis = {radius * std::cos(phi), radius * std::sin(phi), z};
    emitter.open_fraction = escape_fraction(population, halo.mass);
  }
  return emitter;
}

}  // namespace arc
