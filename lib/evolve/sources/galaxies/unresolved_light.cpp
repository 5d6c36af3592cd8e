#include "evolve/sources/galaxies/unresolved_light.hpp"

#include <numeric>

#include "core/quadrature.hpp"
#include "transport/lists/lists.hpp"

namespace arc {

double photons_per_atom(const Problem& problem, double rate, double redshift) {
  const double atoms = problem.cosmology->mean_hydrogen_density(problem.gas.helium_mass_fraction) *
                       std::pow(problem.box_size / problem.cells, 3);
  return rate / problem.cosmology->hubble_rate(redshift) / atoms;
}

UnresolvedLight::UnresolvedLight(const Problem& problem, const LinearTheory& theory, Device& device,
                                 const HaloPopulation& population, double low, double high,
                                 double volume)
    : problem_(problem),
      theory_(theory),
      device_(device),
      population_(population),
      can_be_dimmed_(low < population.suppressed_below),
      universe_(theory, problem.sources.unresolved->multiplicity, low, high),
      light_(theory, problem.sources.unresolved->multiplicity, population, low, high, volume),
      log_ratios_(device, light_.log_ratios().size()) {}

double UnresolvedLight::emissivity(double redshift) const {
  return pace_of(population_, theory_.cosmology(), redshift) *
         emissivity_of(population_, universe_, theory_, theory_.growth(redshift));
}

std::vector<double> UnresolvedLight::fill(const HostRegions& regions, const Photoheating& heating,
                                          double redshift, bool follows_density) {
  const std::size_t nodes = light_.turnover_masses().size();
  const auto turnover = static_cast<float>(light_.turnover_masses()[0]);
  const auto sums =
      sum_over_items(device_, values_.size(),
                     kernel::FillUnresolved{light_.table(log_ratios_.span()), regions.view(),
                                            heating.view(redshift), nodes > 1, turnover,
                                            follows_density, values_.span()});
  return {sums.begin(), sums.begin() + nodes};
}

void UnresolvedLight::prepare(const Interval& span, const Clock& clock, const HostRegions& regions,
                              const Photoheating& heating, const Decomposition& decomposition) {
  const double redshift = clock.redshift(span.middle());
  const auto at = [&](double time) { return emissivity(clock.redshift(time)); };
  const int panels = 1 + static_cast<int>(clock.redshift(span.start) - clock.redshift(span.end));
  const double mean = span.length() > 0
                          ? integrate(at, span.start, span.end, panels) / span.length()
                          : at(span.end);
  mean_rate_ = mean * std::pow(problem_.box_size / problem_.cells / constants::megaparsec, 3);
  // Before about z = 40 the light would change nothing, and is too faint for the chemistry's
  // floats.
  if (photons_per_atom(problem_, mean_rate_, redshift) < 1e-12) mean_rate_ = 0;

  light_.move_to(theory_.growth(redshift));
  log_ratios_.assign(light_.log_ratios());
  if (values_.size() == 0) values_ = {device_, decomposition.owned().volume()};
  double total = 0;
  // Where no region can hold these halos, their light follows the density.
  for (const bool follows_density : {false, true}) {
    turnover_shares_ = fill(regions, heating, redshift, follows_density);
    decomposition.sum_over_subvolumes(turnover_shares_);
    total = std::accumulate(turnover_shares_.begin(), turnover_shares_.end(), 0.0);
    if (!follows_density) factor_ = problem_.cell_count() / total;
    if (total > 1e-20 * problem_.cell_count()) break;
  }
  for (double& share : turnover_shares_) share /= total;
  unit_ = mean_rate_ * problem_.cell_count() / total;

  if (!can_be_dimmed_) return;
  if (valves_.size() == 0) valves_ = {device_, values_.size()};
  for_each_item(
      device_, valves_.size(),
      kernel::SetCellValves{values_.span(), (1 - population_.suppressed_share) * unit_,
                            static_cast<float>(population_.suppression_threshold), valves_.span()});
}

void UnresolvedLight::add_rates(double unit, DeviceSpan<float> grid) const {
  for_each_item(device_, grid.size(),
                kernel::AddUnresolved{values_.span(), unit_ / unit, valves_.span(),
                                      population_.suppressed_share, grid});
}

double UnresolvedLight::active_share(double mass) const {
  double share = 0;
  for (std::size_t i = 0; i < turnover_shares_.size(); ++i) {
    if (turnover_shares_[i] == 0) continue;
    share += turnover_shares_[i] * arc::active_share(light_.turnover_masses()[i], mass);
  }
  return share;
}

double UnresolvedLight::star_formation(double redshift) const {
  return pace_of(population_, theory_.cosmology(), redshift) *
         universe_.total(theory_.growth(redshift), [&](double mass) {
           return active_share(mass) *
                  star_formation_today(population_, mass, problem_.baryon_fraction);
         });
}

}  // namespace arc
