#pragma once

#include <vector>

#include "evolve/sources/feedback.hpp"
#include "evolve/sources/galaxies/host_regions.hpp"
#include "evolve/sources/galaxies/photoheating.hpp"
#include "physics/sources/conditional_light.hpp"

namespace arc {

/// What a cell that emits `rate` photons/s gives each of a mean cell's atoms in a Hubble time.
double photons_per_atom(const Problem& problem, double rate, double redshift);

/// The light of one population's unresolved halos in one range of masses, cell by cell.
class UnresolvedLight {
 public:
  UnresolvedLight(const Problem& problem, const LinearTheory& theory, Device& device,
                  const HaloPopulation& population, double low, double high, double volume);

  const HaloPopulation& population() const { return population_; }

  /// Shares out the mean light of an interval, which may have no length. Collective.
  void prepare(const Interval& span, const Clock& clock, const HostRegions& regions,
               const Photoheating& heating, const Decomposition& decomposition);

  /// Adds each cell's photons/s, over `unit`.
  void add_rates(double unit, DeviceSpan<float> grid) const;
  /// One for each cell if ionized gas dims these halos; else none.
  Feedback::Valves valves() { return valves_.span(); }

  /// Photons/s of the mean cell without feedback.
  double mean_rate() const { return mean_rate_; }
  /// What the conditional mass function had to be multiplied by to give that.
  double factor() const { return factor_; }

  /// f_duty of a mass: the mean over the cells, by their light, as last prepared.
  double active_share(double mass) const;
  /// Of galaxies, Msun/yr/Mpc^3.
  double star_formation(double redshift) const;

 private:
  /// Photons/s/Mpc^3 of the universe.
  double emissivity(double redshift) const;
  /// Fills `values_`, and returns the sum that they would have without photoheating, by the
  /// turnover mass that they have with it.
  std::vector<double> fill(const HostRegions& regions, const Photoheating& heating, double redshift,
                           bool follows_density);

  const Problem& problem_;
  const LinearTheory& theory_;
  Device& device_;
  HaloPopulation population_;
  bool can_be_dimmed_;
  MassFunction universe_;
  ConditionalLight light_;

  DeviceArray<float> log_ratios_;
  DeviceArray<float> values_;
  double unit_ = 0;  ///< of `values_`, photons/s
  double mean_rate_ = 0;
  double factor_ = 1;
  std::vector<double> turnover_shares_{1};
  DeviceArray<kernel::Valve> valves_;
};

}  // namespace arc
