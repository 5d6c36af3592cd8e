#include "evolve/sources/source_list.hpp"

#include <algorithm>

#include "evolve/ranks/repeatable_sum.hpp"
#include "physics/atoms/cross_sections.hpp"

namespace arc {
namespace {

/// With more switching times than this, steps run across them. The photons emitted stay exact.
constexpr std::size_t most_switches = 64;

double first_after(const std::vector<double>& times, double time) {
  const auto later = std::ranges::upper_bound(times, time);
  return later == times.end() ? unbounded : *later;
}

}  // namespace

SourceList::SourceList(const Problem& problem, const Clock& clock, const FrequencyBins& bins,
                       Device& device, const Decomposition& decomposition, const Epochs& epochs,
                       const Matter& matter)
    : problem_(problem),
      clock_(clock),
      bins_(bins),
      decomposition_(decomposition),
      matter_(matter),
      heating_(problem, clock, device, decomposition),
      points_(problem, device, decomposition.owned()),
      halos_(problem, clock, device, decomposition, epochs, matter, heating_),
      kinds_{&points_, &halos_},
      feedback_(problem, clock, bins, device) {
  if (problem.sources.unresolved) {
    kinds_.push_back(
        &unresolved_.emplace(problem, clock, device, decomposition, epochs, matter, heating_));
  }
  for (const EmissivitySeries& series : problem.sources.emissivities) {
    kinds_.push_back(
        grids_.emplace_back(std::make_unique<GridSources>(series, clock, device, decomposition))
            .get());
  }
  for (int spectrum = 0; spectrum < std::ssize(problem.spectra); ++spectrum) {
    emission_.emplace_back(spectrum, device, decomposition);
  }
  index_switches();
}

double SourceList::bytes_per_cell(const Problem& problem) {
  const SourceModels& sources = problem.sources;
  std::vector<double> counts(problem.spectra.size());
  for (const PointSource& point : sources.points) ++counts[point.spectrum];
  for (const HaloPopulation& halos : sources.populations) counts[halos.spectrum] = unbounded;
  for (const EmissivitySeries& series : sources.emissivities) counts[series.spectrum] = unbounded;
  const auto grids =
      std::ranges::count_if(counts, [&](double n) { return may_sweep(problem, n); }) +
      (Photoheating::is_needed(problem) ? 2 : 0);
  return sizeof(float) * static_cast<double>(grids) + UnresolvedSources::bytes_per_cell(problem);
}

void SourceList::index_points() {
  points_.index();
  index_switches();
}

void SourceList::index_switches() {
  switches_.clear();
  const auto note = [&](const Schedule& schedule) {
    for (const double time : {schedule.on, schedule.off}) {
      if (time > 0 && time < unbounded) switches_.push_back(time);
    }
  };
  for (const PointSource& point : problem_.sources.points) note(point.schedule);
  for (const PlaneWave& wave : problem_.sources.plane_waves) note(wave.schedule);
  std::ranges::sort(switches_);
  switches_.erase(std::unique(switches_.begin(), switches_.end()), switches_.end());
  if (switches_.size() > most_switches || problem_.steps.control == StepControl::fixed) {
    switches_.clear();
  }
}

double SourceList::next_stop_after(double time) const {
  double stop = first_after(switches_, time * (1 + 1e-12));
  // An output at a grid's redshift may fall a rounding before it.
  for (const auto& grids : grids_) {
    stop = std::min(stop, first_after(grids->times(), time * (1 + 1e-9)));
  }
  return stop;
}

bool SourceList::switches_at(double time) const {
  return first_after(switches_, time * (1 - 9e-12)) != first_after(switches_, time * (1 + 1e-12));
}

Haze SourceList::haze(double time, std::optional<double> mean_path) const {
  const double absorbers =
      problem_.mean_free_path ? problem_.box_size / problem_.cells /
                                    clock_.evaluate(*problem_.mean_free_path, clock_.redshift(time))
                              : 0;
  const double first_gas = matter_.mean_density(time) * (1 - problem_.gas.ionized_fraction) *
                           cross_section(HI, ionization_energy[HI]) * clock_.cell_size(time);
  return {mean_path.value_or(1 / (first_gas + absorbers)), absorbers};
}

std::vector<Feedback::Valves> SourceList::valves() {
  std::vector<Feedback::Valves> all;
  if (unresolved_) all = unresolved_->valves();
  all.push_back(halos_.valves());
  return all;
}

double SourceList::star_formation(double time) {
  double resolved = halos_.star_formation(time);
  decomposition_.sum_over_subvolumes(std::span(&resolved, 1));
  return resolved + (unresolved_ ? unresolved_->star_formation(time) : 0);
}

std::array<LuminosityFunction, 2> SourceList::luminosity_functions(double time) {
  halos_.prepare({time, time});
  std::array<LuminosityFunction, 2> functions{halos_.luminosity_function(time)};
  decomposition_.sum_over_subvolumes(functions[0].phi);
  if (!unresolved_) return functions;
  if (heating_.is_on()) unresolved_->prepare({time, time});
  functions[1] = unresolved_->luminosity_function(time);
  return functions;
}

Shining SourceList::during(const Interval& span, const GasPlanes& gas,
                           std::optional<double> mean_path) {
  span_ = span;
  for (SourceKind* kind : kinds_) kind->prepare(span);
  for (const Feedback::Valves some : valves()) feedback_.guess(some, span, matter_, gas);
  for (std::size_t spectrum = 0; spectrum < emission_.size(); ++spectrum) {
    const auto bins = std::ranges::count_if(bins_.share[spectrum], [](double x) { return x > 0; });
    emission_[spectrum].choose(kinds_,
                               {problem_, haze(span.middle(), mean_path), static_cast<int>(bins)});
  }
  return shining();
}

double SourceList::reconsider(const GasPlanes& start, const GasPlanes& end) {
  double moved = 0;
  for (const Feedback::Valves some : valves()) moved += feedback_.propose(some, start, end);
  decomposition_.sum_over_subvolumes(std::span(&moved, 1));
  return moved;
}

Shining SourceList::revised() {
  for (const Feedback::Valves some : valves()) feedback_.adopt(some);
  for (EmissionGrid& grid : emission_) grid.refill(kinds_);
  return shining();
}

Shining SourceList::shining() const {
  Shining shining;
  std::vector<bool> swept;
  swept.reserve(emission_.size());
  for (const EmissionGrid& grid : emission_) swept.push_back(grid.is_swept());
  for (const SourceKind* kind : kinds_) kind->add_emitters(swept, shining.emitters);
  auto count = static_cast<double>(shining.emitters.size());
  for (const EmissionGrid& grid : emission_) count += grid.add_to(kinds_, shining);
  std::ranges::stable_sort(shining.emitters, std::greater<>(), &Emitter::rate);

  std::array<double, 2> totals{0, count};
  for (const Emitter& emitter : shining.emitters) totals[0] += emitter.rate;
  if (!decomposition_.is_first_replica()) totals = {};
  decomposition_.ranks().reduce(totals, Reduction::sum);
  for (PlaneWave wave : problem_.sources.plane_waves) {
    wave.flux *= share_switched_on(wave.schedule, span_.start, span_.end) *
                 std::pow(clock_.cell_size(span_.middle()), 2);
    if (!(wave.flux > 0)) continue;
    shining.plane_waves.push_back(wave);
    totals[0] += wave.flux * problem_.cells * problem_.cells;
    ++totals[1];
  }
  shining.has_rays = totals[0] > 0;
  for (const Glow& glow : shining.glows) shining.swept_rate += glow.rate;
  shining.total_rate = coarsened(totals[0] + shining.swept_rate);
  shining.count = totals[1];
  return shining;
}

}  // namespace arc
