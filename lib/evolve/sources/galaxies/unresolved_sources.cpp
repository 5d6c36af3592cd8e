#include "evolve/sources/galaxies/unresolved_sources.hpp"

#include <algorithm>

#include "core/log.hpp"
#include "evolve/sources/lit_cells.hpp"

namespace arc {
namespace {

/// Catalogs whose many halos all lie well above the mass function's range leave a gap. Collective.
void check_for_gap(double below, const Epochs& epochs, const Decomposition& decomposition) {
  constexpr double enough_halos = 30;
  double count = 0;
  double lightest = unbounded;
  for (const Halo& halo : epochs.halos(epochs.count() - 1, decomposition.owned())) {
    lightest = std::min(lightest, halo.mass);
    ++count;
  }
  decomposition.sum_over_subvolumes(std::span(&count, 1));
  lightest = decomposition.ranks().reduced(lightest, Reduction::min);
  if (count < enough_halos || lightest < 1.5 * below) return;
  log::warn(
      "the last catalog's lightest halo has {:.3g} Msun, but the mass function stops at {:.3g}, so "
      "the halos between are missing; raise sources.unresolved.below",
      lightest, below);
}

}  // namespace

UnresolvedSources::UnresolvedSources(const Problem& problem, const Clock& clock, Device& device,
                                     const Decomposition& decomposition, const Epochs& epochs,
                                     const Matter& matter, const Photoheating& heating)
    : problem_(problem),
      clock_(clock),
      device_(device),
      decomposition_(decomposition),
      heating_(heating),
      theory_(problem.cosmology.value(), problem.sources.unresolved.value().fluctuations),
      regions_(problem, theory_, device, decomposition, epochs, matter) {
  const UnresolvedHalos& halos = *problem.sources.unresolved;
  if (halos.below < unbounded) check_for_gap(halos.below, epochs, decomposition);
  for (const HaloPopulation& population : problem.sources.populations) {
    const double low = std::max(halos.min_mass, population.min_mass);
    const double high = std::min(halos.below, population.max_mass);
    if (low >= high) continue;
    const double split = std::clamp(population.suppressed_below, low, high);
    for (const auto& [from, to] : {std::pair{low, split}, {split, high}}) {
      if (from < to)
        parts_.emplace_back(problem, theory_, device, population, from, to, regions_.volume());
    }
  }
}

double UnresolvedSources::bytes_per_cell(const Problem& problem) {
  if (!problem.sources.unresolved) return 0;
  double bytes = 2 * sizeof(float);  // smoothed densities
  for (const HaloPopulation& population : problem.sources.populations) {
    bytes += sizeof(float) +
             (population.suppressed_below > 0 ? sizeof(float) + sizeof(kernel::Valve) : 0);
  }
  return bytes;
}

void UnresolvedSources::prepare(const Interval& span) {
  regions_.move_to(span.middle());
  for (UnresolvedLight& part : parts_) {
    part.prepare(span, clock_, regions_, heating_, decomposition_);
  }
  check_factor(span.middle());
}

double UnresolvedSources::factor() const {
  double wanted = 0;
  double found = 0;
  for (const UnresolvedLight& part : parts_) {
    wanted += part.mean_rate();
    found += part.mean_rate() / part.factor();
  }
  return wanted > 0 ? wanted / found : std::nan("");
}

void UnresolvedSources::check_factor(double time) {
  const double now = factor();
  if (has_warned_ || problem_.sources.unresolved->gas_is_uniform || !(now < 0.5 || now > 2)) return;
  // The first halos are so rare that no grid has their peaks, but they ionize little.
  double rate = 0;
  for (const UnresolvedLight& part : parts_) rate += part.mean_rate();
  if (photons_per_atom(problem_, rate, clock_.redshift(time)) < 1) return;
  has_warned_ = true;
  log::warn(
      "at z = {:.3g} the cells' unresolved halos are scaled by {:.3g} to match the universe's "
      "mean, "
      "so their clustering is uncertain; check that the density is a fair sample at this redshift, "
      "cosmology.sigma_8, and unresolved_factor in the history",
      clock_.redshift(time), now);
}

std::vector<Feedback::Valves> UnresolvedSources::valves() {
  std::vector<Feedback::Valves> all(parts_.size());
  std::ranges::transform(parts_, all.begin(), &UnresolvedLight::valves);
  return all;
}

Census UnresolvedSources::census(int spectrum) const {
  const auto cells = static_cast<double>(decomposition_.owned().volume());
  Census census;
  for (const UnresolvedLight& part : parts_) {
    if (part.population().spectrum != spectrum || part.mean_rate() == 0) continue;
    census = {cells, census.rate + cells * part.mean_rate()};
  }
  return census;
}

void UnresolvedSources::add_emitters(const std::vector<bool>& swept,
                                     std::vector<Emitter>& emitters) const {
  for (int spectrum = 0; spectrum < std::ssize(swept); ++spectrum) {
    if (!swept[spectrum]) add_cell_emitters(*this, spectrum, device_, decomposition_, emitters);
  }
}

double UnresolvedSources::add_rates(int spectrum, double unit, DeviceSpan<float> grid) const {
  bool shines = false;
  for (const UnresolvedLight& part : parts_) {
    if (part.population().spectrum != spectrum || part.mean_rate() == 0) continue;
    shines = true;
    part.add_rates(unit, grid);
  }
  return shines ? static_cast<double>(grid.size()) : 0;
}

double UnresolvedSources::star_formation(double time) const {
  double total = 0;
  for (const UnresolvedLight& part : parts_) {
    if (part.population().stars) total += part.star_formation(clock_.redshift(time));
  }
  return total;
}

LuminosityFunction UnresolvedSources::luminosity_function(double time) const {
  LuminosityFunction function;
  for (const UnresolvedLight& part : parts_) {
    if (!part.population().stars) continue;
    function.add(theory_, *problem_.sources.unresolved, part.population(), clock_.redshift(time),
                 [&](double mass) { return part.active_share(mass); });
  }
  return function;
}

}  // namespace arc
