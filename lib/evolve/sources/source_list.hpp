#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "evolve/sources/emission_grid.hpp"
#include "evolve/sources/galaxies/unresolved_sources.hpp"
#include "evolve/sources/grid_sources.hpp"
#include "evolve/sources/halo_sources.hpp"
#include "evolve/sources/point_sources.hpp"

namespace arc {

/// Turns the source models into what shines in each step, and shares that between the rays and the
/// sweep. Calls that give a `Shining` are collective.
class SourceList {
 public:
  SourceList(const Problem& problem, const Clock& clock, const FrequencyBins& bins, Device& device,
             const Decomposition& decomposition, const Epochs& epochs, const Matter& matter);

  /// Of the emission grids and what fills them, per cell, if the run may need them.
  static double bytes_per_cell(const Problem& problem);

  /// Averaged over an interval, which may have no length, with a first guess at the feedback from
  /// `gas`. `mean_path` is how far the last step's photons went, in cells, if there were any.
  Shining during(const Interval& span, const GasPlanes& gas, std::optional<double> mean_path);
  /// The photons/s that feedback would add or take away, given the gas that this light led to.
  double reconsider(const GasPlanes& start, const GasPlanes& end);
  /// The same interval with that change made.
  Shining revised();

  /// Takes note of a step's result: the gas, and each cell's Gamma_HI.
  void note(const Interval& span, const GasPlanes& gas, const DeviceArray<float>& rate) {
    heating_.note(span, gas, rate);
  }
  void save(StateWriter& writer) const { heating_.save(writer); }
  void restore(const StateReader& reader) { heating_.restore(reader); }

  /// Of all galaxies, Msun/yr per comoving Mpc^3. Collective.
  double star_formation(double time);
  /// Of the catalogs' galaxies, and of the unresolved ones. Collective.
  std::array<LuminosityFunction, 2> luminosity_functions(double time);
  /// See UnresolvedSources.
  double unresolved_factor() const { return unresolved_.value().factor(); }
  /// See CatalogBlend.
  int furthest_epoch() const { return halos_.furthest_epoch(); }

  /// The next time at which steps should stop for the sources' sake; or infinite.
  double next_stop_after(double time) const;
  /// Whether a source switches on or off then.
  bool switches_at(double time) const;

  /// Call when the problem's point sources have changed.
  void index_points();

 private:
  void index_switches();
  std::vector<Feedback::Valves> valves();
  /// With no `mean_path`, that of 13.6 eV through the gas that the run began with.
  Haze haze(double time, std::optional<double> mean_path) const;
  Shining shining() const;

  const Problem& problem_;
  const Clock& clock_;
  const FrequencyBins& bins_;
  const Decomposition& decomposition_;
  const Matter& matter_;
  Photoheating heating_;
  PointSources points_;
  HaloSources halos_;
  std::optional<UnresolvedSources> unresolved_;
  std::vector<std::unique_ptr<GridSources>> grids_;
  std::vector<SourceKind*> kinds_;
  Feedback feedback_;
  std::vector<EmissionGrid> emission_;  ///< by spectrum
  std::vector<double> switches_;
  Interval span_;
};

}  // namespace arc
