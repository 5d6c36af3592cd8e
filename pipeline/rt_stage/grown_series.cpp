#include "rt_stage/grown_series.hpp"

#include <algorithm>

#include "evolve/sources/galaxies/host_regions.hpp"
#include "stage/series_growth.hpp"

namespace arc {
namespace {

/// As in Matter, a step may end a rounding away from an epoch.
constexpr double epoch_time_slack = 1e-9;

int epochs_up_to(double time, const RtSetup& setup) {
  const Problem& problem = setup.plan.problem;
  const Cosmology& cosmology = problem.cosmology.value();
  return static_cast<int>(std::ranges::count_if(epoch_redshifts(setup.physics), [&](double z) {
    return cosmology.age(z) - cosmology.age(problem.start_redshift) <= time;
  }));
}

/// See CatalogBlend.
int catalogs_read_ahead(const RtSetup& setup) {
  return setup.manifest["halos"] && !setup.plan.problem.sources.populations.empty() ? 2 : 0;
}

/// What the unresolved halos take from the series as a whole.
std::string effect_on_unresolved_halos(const std::vector<double>& old, const RtSetup& setup) {
  const Problem& problem = setup.plan.problem;
  if (!problem.sources.unresolved) return "";
  const auto all = setup.epochs->headers();
  auto earlier = all;
  std::erase_if(earlier, [&](const EpochHeader& epoch) {
    return std::ranges::find(old, epoch.redshift.value()) == old.end();
  });
  if (setup.manifest["halos"] && !setup.manifest["sources"]["unresolved"]["below"] &&
      setting_of(earlier, setup.manifest).particle_mass !=
          setting_of(all, setup.manifest).particle_mass) {
    return "a new snapshot has heavier particles, which moves sources.unresolved.below";
  }
  const LinearTheory theory(problem.cosmology.value(), problem.sources.unresolved->fluctuations);
  if (host_window_variance(problem, theory, old.back()) !=
      host_window_variance(problem, theory, all.back().redshift.value())) {
    return "the unresolved halos follow a smoothed density, whose scale the last epoch sets";
  }
  return "";
}

}  // namespace

std::string effect_of_new_epochs(const CheckpointHeader& header, const RtSetup& setup) {
  const auto first = first_new_epoch(header.basis, setup.physics);
  if (!first) return "";
  auto effect = effect_on_unresolved_halos(epoch_redshifts(header.basis), setup);
  const int furthest = header.furthest_epoch.value_or(furthest_epoch_possible(header.time, setup));
  if (!effect.empty() || furthest < static_cast<int>(*first)) return effect;
  return fmt::format("the new epoch at z = {:.6g} changes steps that the run has taken",
                     epoch_redshifts(setup.physics)[*first]);
}

bool only_end_has_changed(const CheckpointHeader& header, const RtSetup& setup) {
  const auto old = epoch_redshifts(header.basis);
  return first_new_epoch(header.basis, setup.physics) == old.size() &&
         effect_on_unresolved_halos(old, setup).empty();
}

int furthest_epoch_possible(double time, const RtSetup& setup) {
  if (!setup.plan.problem.cosmology) return 1;
  const int ahead = epochs_up_to(time * (1 - epoch_time_slack), setup);
  return std::max(ahead, 1) + catalogs_read_ahead(setup);
}

bool nears_end_of_series(double start, double end, const RtSetup& setup) {
  if (!setup.plan.problem.cosmology) return false;
  const int passed = epochs_up_to(end * (1 + epoch_time_slack), setup);
  return passed > epochs_up_to(0.5 * (start + end), setup) &&
         passed + catalogs_read_ahead(setup) >= setup.epochs->count();
}

}  // namespace arc
