#include "evolve/sources/halo_sources.hpp"

namespace arc {

HaloSources::HaloSources(const Problem& problem, const Clock& clock,
                         const Decomposition& decomposition, const Epochs& epochs,
                         const Matter& matter, const Photoheating& heating)
    : problem_(problem),
      clock_(clock),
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
    for (const int slot : {0, 1}) groups_.push_back({population, slot, {}});
  }
#pragma omp parallel for schedule(dynamic)
  for (Group& group : groups_) {
    const std::vector<Halo>& halos = matter_.halos(group.slot);
    for (int i = 0; i < std::ssize(halos); ++i) {
      const HaloPopulation& population = population_of(group);
      const double mass = halos[i].mass;
      const double factor = brightness(population, halos[i]);
      const double rate = factor * mean_halo_rate(population, mass, problem_.baryon_fraction);
      if (!(population.stars ? factor > 0 : rate > 0)) continue;
      const std::size_t cell = owned_.offset(cell_of(halos[i].position, problem_.cells));
      Member& member = group.members.emplace_back(Member{cell, i, -1, rate});
      if (population.stars) {
        member.star_formation = static_cast<float>(
            factor * star_formation_today(population, mass, problem_.baryon_fraction));
        member.active_share = static_cast<float>(active_share(population, mass));
      }
      group.rate += rate * member.active_share;
    }
    std::ranges::stable_sort(group.members, {}, &Member::cell);
  }
  index_valves();
}

void HaloSources::index_valves() {
  using Key = std::pair<std::size_t, float>;
  const auto for_each_dimmable = [this](const auto& visit) {
    for (Group& group : groups_) {
      const HaloPopulation& population = population_of(group);
      for (Member& member : group.members) {
        if (matter_.halos(group.slot)[member.halo].mass >= population.suppressed_below) continue;
        visit(member, Key{member.cell, static_cast<float>(population.suppression_threshold)});
      }
    }
  };
  std::vector<Key> keys;
  for_each_dimmable([&](Member&, const Key& key) { keys.push_back(key); });
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  for_each_dimmable([&](Member& member, const Key& key) {
    member.valve = static_cast<int>(std::ranges::lower_bound(keys, key) - keys.begin());
  });
  valves_.clear();
  for (const auto& [cell, threshold] : keys) valves_.push_back({cell, 0, threshold});
}

void HaloSources::prepare(const Interval& span) {
  if (blends_.empty()) return;
  span_ = span;
  index();
  for (Group& group : groups_) {
    group.weight = catalog_weight(group, span);
    if (!population_of(group).stars) continue;
    group.weight *=
        pace_of(population_of(group), *problem_.cosmology, clock_.redshift(span.middle()));
  }
  if (heating_.is_on()) heat(span.middle());
  if (!valves_.empty()) fill_valves();
}

double HaloSources::catalog_weight(const Group& group, const Interval& span) const {
  return blends_[group.population].weights(indexed_.first, indexed_.second, span)[group.slot];
}

void HaloSources::heat(double time) {
  const CriticalMass critical(clock_.redshift(time));
  for (Group& group : groups_) {
    const auto& stars = population_of(group).stars;
    if (!stars) continue;
    const std::vector<Halo>& halos = matter_.halos(group.slot);
#pragma omp parallel for
    for (Member& member : group.members) {
      const double turnover =
          std::max<double>(stars->turnover_mass, heating_.critical_mass(critical, member.cell));
      member.active_share = static_cast<float>(active_share(turnover, halos[member.halo].mass));
    }
  }
}

template <class Visit>
void HaloSources::for_each_galaxy(double time, const Visit& visit) {
  index();
  const double volume = std::pow(problem_.box_size / constants::megaparsec, 3);
  for (const Group& group : groups_) {
    if (!population_of(group).stars) continue;
    const double pace = pace_of(population_of(group), *problem_.cosmology, clock_.redshift(time));
    const double density = catalog_weight(group, {time, time}) / volume;
    for (const Member& member : group.members) {
      visit(pace * member.star_formation, density * member.active_share);
    }
  }
}

double HaloSources::star_formation(double time) {
  double total = 0;
  for_each_galaxy(time, [&](double rate, double density) { total += rate * density; });
  return total;
}

LuminosityFunction HaloSources::luminosity_function(double time) {
  LuminosityFunction function;
  for_each_galaxy(time, [&](double rate, double density) { function.add(rate, density); });
  return function;
}

void HaloSources::fill_valves() {
#pragma omp parallel for schedule(dynamic)
  for (std::size_t first = 0; first < owned_.volume(); first += cells_per_run) {
    for (Valve& valve : in_cells(valves_, first, cells_per_run)) {
      valve = {valve.cell, 0, valve.threshold};
    }
    for (const Group& group : groups_) {
      const double dimmable = 1 - population_of(group).suppressed_share;
      for (const Member& member : in_cells(group.members, first, cells_per_run)) {
        if (member.valve >= 0)
          valves_[member.valve].rate += dimmable * undimmed_rate(member, group);
      }
    }
  }
}

Emitter HaloSources::emitter_of(const Member& member, const Group& group) const {
  return halo_emitter(population_of(group), group.population,
                      matter_.halos(group.slot)[member.halo], problem_.cells,
                      problem_.baryon_fraction, problem_.seed, span_.start, span_.end);
}

double HaloSources::undimmed_rate(const Member& member, const Group& group) const {
  const bool bursts = population_of(group).duty_cycle < 1;
  return group.weight *
         (bursts ? emitter_of(member, group).rate : member.rate * member.active_share);
}

double HaloSources::rate_of(const Member& member, const Group& group) const {
  const double rate = undimmed_rate(member, group);
  if (member.valve < 0) return rate;
  const double least = population_of(group).suppressed_share;
  return rate * (least + (1 - least) * valves_[member.valve].open);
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
    for (const Member& member : group.members) {
      Emitter emitter = emitter_of(member, group);
      emitter.rate = rate_of(member, group);
      if (emitter.rate > 0) emitters.push_back(emitter);
    }
  }
}

double HaloSources::add_rates(int spectrum, std::size_t first, std::span<double> rates) const {
  double count = 0;
  for (const Group& group : groups_) {
    if (!can_sweep(group, spectrum)) continue;
    for (const Member& member : in_cells(group.members, first, rates.size())) {
      const double rate = rate_of(member, group);
      rates[member.cell - first] += rate;
      count += rate > 0 ? 1 : 0;
    }
  }
  return count;
}

void HaloSources::add_moment(int spectrum, std::size_t cell, Vector3& moment) const {
  const Index3 place = owned_.cell_at(cell);
  for (const Group& group : groups_) {
    if (!can_sweep(group, spectrum)) continue;
    for (const Member& member : in_cells(group.members, cell, 1)) {
      const Vector3& position = matter_.halos(group.slot)[member.halo].position;
      for (int axis = 0; axis < 3; ++axis) {
        moment[axis] +=
            rate_of(member, group) * (position[axis] * problem_.cells - place[axis] - 0.5);
      }
    }
  }
}

}  // namespace arc
