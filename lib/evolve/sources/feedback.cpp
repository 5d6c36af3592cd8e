#include "evolve/sources/feedback.hpp"

#include <algorithm>

#include "physics/atoms/cross_sections.hpp"
#include "transport/lists/lists.hpp"

namespace arc {
namespace {

/// Of ionized gas at 1e4 K, cm^3/s. It only shapes the guesses.
constexpr double usual_recombination = 2.6e-13;

std::vector<kernel::ValveBand> dimmable_bands(const Problem& problem, const FrequencyBins& bins) {
  std::vector<kernel::ValveBand> bands;
  const double helium = helium_ratio(problem.gas.helium_mass_fraction);
  double total = 0;
  for (int bin = 0; bin < bins.count(); ++bin) {
    double share = 0;
    for (const HaloPopulation& population : problem.sources.populations) {
      if (population.suppressed_below > 0) share += bins.share[population.spectrum][bin];
    }
    const double hydrogen = cross_section(HI, bins.energy[bin]);
    if (share > 0) {
      bands.push_back({share, hydrogen, hydrogen + helium * cross_section(HeI, bins.energy[bin])});
    }
    total += share;
  }
  for (kernel::ValveBand& band : bands) band.share /= total;
  return bands;
}

}  // namespace

Feedback::Feedback(const Problem& problem, const Clock& clock, const FrequencyBins& bins,
                   Device& device)
    : problem_(problem),
      clock_(clock),
      device_(device),
      bands_(device, dimmable_bands(problem, bins)) {}

void Feedback::guess(Valves valves, const Interval& span, const Matter& matter,
                     const GasPlanes& gas) const {
  if (valves.empty()) return;
  const double time = span.middle();
  const double clumping = clock_.evaluate(problem_.gas.clumping, clock_.redshift(time));
  const kernel::ValveGuess guess{bands_.span(),
                                 helium_ratio(problem_.gas.helium_mass_fraction),
                                 !problem_.is_as_published(),
                                 clock_.cell_size(time),
                                 usual_recombination * std::max(clumping, 1.0),
                                 span.length()};
  for_each_item(
      device_, valves.size(),
      kernel::GuessValves{guess, matter.density({time, time}), gas[gas_field::hii].span(), valves});
}

double Feedback::propose(Valves valves, const GasPlanes& start, const GasPlanes& end) const {
  return sum_over_items(
      device_, valves.size(),
      kernel::ProposeValves{start[gas_field::hii].span(), end[gas_field::hii].span(), valves})[0];
}

void Feedback::adopt(Valves valves) const {
  for_each_item(device_, valves.size(), kernel::AdoptValves{valves});
}

}  // namespace arc
