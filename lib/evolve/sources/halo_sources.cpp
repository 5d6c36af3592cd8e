#include "evolve/sources/halo_sources.hpp"

#include <algorithm>

namespace arc {

HaloSources::HaloSources(const Problem& problem, const Clock& clock, Device& device,
                         const Decomposition& decomposition, const Epochs& epochs,
                         const Matter& matter, const Photoheating& heating)
    : problem_(problem),
      clock_(clock),
      device_(device),
      matter_(matter),
      heating_(heating),
      owned_(decomposition.owned()) {
  std::vector<double> redshifts(epochs.count());
  for (int epoch = 0; epoch < epochs.count(); ++epoch) redshifts[epoch] = epochs.redshift(epoch);
  for (const HaloPopulation& population : problem.sources.populations) {
    blends_.emplace_back(clock, redshifts, [&](int epoch) {
      const HaloPopulation lit = population.stars ? with_unit_light(population) : population;
      double total = 0;
      for (const Halo& halo : epochs.halos(epoch, decomposition.owned())) {
        const double factor = brightness(lit, halo);
        if (factor == 0) continue;
        total += factor * active_share(lit, halo.mass) *
                 mean_halo_rate(lit, halo.mass, problem.baryon_fraction);
      }
      decomposition.sum_over_subvolumes(std::span(&total, 1));
      return total;
    });
  }
}

int HaloSources::furthest_epoch() const {
  int furthest = 0;
  for (const CatalogBlend& blend : blends_) furthest = std::max(furthest, blend.furthest_epoch());
  return furthest;
}

const HaloPopulation& HaloSources::population_of(const Group& group) const {
  return problem_.sources.populations[group.population];
}

double HaloSources::brightness(const HaloPopulation& population, const Halo& halo) const {
  const auto& unresolved = problem_.sources.unresolved;
  if (!(halo.mass > 0) || (unresolved && halo.mass < unresolved->below)) return 0;
  return population.stars ? scatter_factor(*population.stars, problem_.seed, halo.id) : 1;
}

void HaloSources::index() {
  const std::pair present{matter_.first_epoch(), matter_.is_between_epochs()};
  if (std::exchange(indexed_, present) == present) return;
  groups_.clear();
  for (int population = 0; population < std::ssize(blends_); ++population) {
    for (const int slot : {0, 1}) groups_.push_back({population, slot});
  }
  std::vector<Members> members(groups_.size());
#pragma omp parallel for schedule(dynamic)
  for (std::size_t i = 0; i < groups_.size(); ++i) members[i] = list_members(groups_[i]);
  index_valves(members);
  for (std::size_t i = 0; i < groups_.size(); ++i)
    groups_[i].members = {device_, std::exchange(members[i], {})};
}

HaloSources::Members HaloSources::list_members(Group& group) const {
  const std::vector<Halo>& halos = matter_.halos(group.slot);
  const HaloPopulation& population = population_of(group);
  std::vector<std::pair<std::size_t, int>> order;  // cell, halo
  order.reserve(halos.size());
  for (int i = 0; i < std::ssize(halos); ++i)
    order.emplace_back(owned_.offset(cell_of(halos[i].position, problem_.cells)), i);
  std::ranges::sort(order);

  Members members;
  members.reserve(order.size());
  for (const auto& [cell, index] : order) {
    const Halo& halo = halos[index];
    const double factor = brightness(population, halo);
    const double rate = factor * mean_halo_rate(population, halo.mass, problem_.baryon_fraction);
    if (!(population.stars ? factor > 0 : rate > 0)) continue;
    kernel::ListedHalo member{
        cell,
        rate,
        {},
        -1,
        static_cast<float>(burst_phase(group.population, halo, problem_.seed)),
        static_cast<float>(halo.mass),
        0,
        static_cast<float>(active_share(population, halo.mass))};
    const Index3 place = cell_of(halo.position, problem_.cells);
    for (int axis = 0; axis < 3; ++axis) {
      member.offset[axis] =
          static_cast<float>(halo.position[axis] * problem_.cells - place[axis] - 0.5);
    }
    if (population.stars) {
      member.star_formation = static_cast<float>(
          factor * star_formation_today(population, halo.mass, problem_.baryon_fraction));
    }
    members.push_back(member);
    group.halos.push_back(index);
    group.rate += rate * member.active_share;
  }
  return members;
}

void HaloSources::index_valves(std::vector<Members>& members) {
  using Key = std::pair<std::size_t, float>;
  const auto for_each_dimmable = [&](const auto& visit) {
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      const HaloPopulation& population = population_of(groups_[g]);
      const std::vector<Halo>& halos = matter_.halos(groups_[g].slot);
      for (std::size_t i = 0; population.suppressed_below > 0 && i < members[g].size(); ++i) {
        if (halos[groups_[g].halos[i]].mass >= population.suppressed_below) continue;
        visit(members[g][i],
              Key{members[g][i].cell, static_cast<float>(population.suppression_threshold)});
      }
    }
  };
  std::vector<Key> keys;
  for_each_dimmable([&](kernel::ListedHalo&, const Key& key) { keys.push_back(key); });
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  for_each_dimmable([&](kernel::ListedHalo& member, const Key& key) {
    member.valve = static_cast<int>(std::ranges::lower_bound(keys, key) - keys.begin());
  });
  std::vector<kernel::Valve> valves;
  valves.reserve(keys.size());
  for (const auto& [cell, threshold] : keys) valves.push_back({cell, 0, threshold});
  valves_ = {device_, valves};
}

void HaloSources::prepare(const Interval& span) {
  if (blends_.empty()) return;
  span_ = span;
  index();
  const double redshift = clock_.redshift(span.middle());
  for_each_item(device_, valves_.size(), kernel::ResetValves{valves_.span()});
  for (Group& group : groups_) {
    const HaloPopulation& population = population_of(group);
    group.weight = catalog_weight(group, span);
    if (population.stars) group.weight *= pace_of(population, *problem_.cosmology, redshift);
    if (population.stars && heating_.is_on()) {
      for_each_item(device_, group.members.size(),
                    kernel::HeatHalos{heating_.view(redshift), population.stars->turnover_mass,
                                      group.members.span()});
    }
    if (population.suppressed_below > 0) {
      for_each_item(device_, valves_.size(), kernel::FillValves{list_of(group), valves_.span()});
    }
  }
}

double HaloSources::catalog_weight(const Group& group, const Interval& span) const {
  return blends_[group.population].weights(indexed_.first, indexed_.second, span)[group.slot];
}

std::array<double, 2> HaloSources::galaxy_units(const Group& group, double time) const {
  return {
      pace_of(population_of(group), *problem_.cosmology, clock_.redshift(time)),
      catalog_weight(group, {time, time}) / std::pow(problem_.box_size / constants::megaparsec, 3)};
}

double HaloSources::star_formation(double time) {
  index();
  double total = 0;
  for (const Group& group : groups_) {
    if (!population_of(group).stars) continue;
    const auto [pace, density] = galaxy_units(group, time);
    total += pace * density *
             sum_over_items(device_, group.members.size(),
                            kernel::SumStarFormation{group.members.span()})[0];
  }
  return total;
}

LuminosityFunction HaloSources::luminosity_function(double time) {
  index();
  LuminosityFunction function;
  for (const Group& group : groups_) {
    if (!population_of(group).stars) continue;
    const auto [pace, density] = galaxy_units(group, time);
    Members copy;
    for (const kernel::ListedHalo& member : group.members.on_host(copy)) {
      function.add(pace * member.star_formation, density * member.active_share);
    }
  }
  return function;
}

kernel::HaloList HaloSources::list_of(const Group& group) const {
  const HaloPopulation& population = population_of(group);
  return {group.members.span(),
          group.weight,
          {population.duty_cycle, population.burst_duration},
          span_.start,
          span_.end,
          valves_.span(),
          population.suppressed_share};
}

bool HaloSources::can_sweep(const Group& group, int spectrum) const {
  const HaloPopulation& population = population_of(group);
  return population.spectrum == spectrum && population.beam == BeamShape::isotropic &&
         group.weight > 0;
}

Census HaloSources::census(int spectrum) const {
  Census census;
  for (const Group& group : groups_) {
    if (!can_sweep(group, spectrum)) continue;
    census.count += static_cast<double>(group.members.size());
    census.rate += group.weight * group.rate;
  }
  return census;
}

void HaloSources::add_emitters(const std::vector<bool>& swept,
                               std::vector<Emitter>& emitters) const {
  for (const Group& group : groups_) {
    const int spectrum = population_of(group).spectrum;
    if (group.weight == 0 || (swept[spectrum] && can_sweep(group, spectrum))) continue;
    const DeviceArray<double> on_device(device_, group.members.size());
    for_each_item(device_, on_device.size(), kernel::RateHalos{list_of(group), on_device.span()});
    std::vector<double> copy;
    const std::span<const double> rates = on_device.on_host(copy);
    for (std::size_t i = 0; i < rates.size(); ++i) {
      if (!(rates[i] > 0)) continue;
      emitters.push_back(halo_emitter(population_of(group), group.population,
                                      matter_.halos(group.slot)[group.halos[i]], problem_.cells,
                                      rates[i], problem_.seed));
    }
  }
}

double HaloSources::add_rates(int spectrum, double unit, DeviceSpan<float> grid) const {
  double count = 0;
  for (const Group& group : groups_) {
    if (!can_sweep(group, spectrum)) continue;
    count += sum_over_items(device_, group.members.size(),
                            kernel::AddListed<kernel::HaloList>{list_of(group), 1 / unit, grid})[0];
  }
  return count;
}

void HaloSources::add_moments(int spectrum, DeviceSpan<const kernel::LitCell> cells,
                              DeviceSpan<double> moments) const {
  for (const Group& group : groups_) {
    if (!can_sweep(group, spectrum) || group.members.size() == 0) continue;
    for_each_item(device_, cells.size(),
                  kernel::AddMoments<kernel::HaloList>{list_of(group), cells, moments});
  }
}

}  // namespace arc
