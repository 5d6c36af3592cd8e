#pragma once

#include "evolve/sources/galaxies/unresolved_light.hpp"
#include "evolve/sources/source_kind.hpp"
#include "physics/sources/luminosity_function.hpp"

namespace arc {

/// The halos that are too light for the catalogs. Each cell shines as its conditional mass function
/// says, times one factor that makes the box's mean that of the universe.
class UnresolvedSources final : public SourceKind {
 public:
  UnresolvedSources(const Problem& problem, const Clock& clock, Device& device,
                    const Decomposition& decomposition, const Epochs& epochs, const Matter& matter,
                    const Photoheating& heating);

  /// The most that a run's take.
  static double bytes_per_cell(const Problem& problem);

  /// Leaves each valve with its rate, and shut.
  void prepare(const Interval& span) override;
  std::vector<Feedback::Valves> valves();

  Census census(int spectrum) const override;
  void add_emitters(const std::vector<bool>& swept, std::vector<Emitter>& emitters) const override;
  double add_rates(int spectrum, double unit, DeviceSpan<float> grid) const override;

  /// That factor, for all populations together, as last prepared; NaN before, or with no light.
  double factor() const;
  // Of the galaxies in the whole box, with the photoheating that was last prepared.
  /// Msun/yr/Mpc^3.
  double star_formation(double time) const;
  LuminosityFunction luminosity_function(double time) const;

 private:
  void check_factor(double time);

  const Problem& problem_;
  const Clock& clock_;
  Device& device_;
  const Decomposition& decomposition_;
  const Photoheating& heating_;
  LinearTheory theory_;
  HostRegions regions_;
  std::vector<UnresolvedLight> parts_;
  bool has_warned_ = false;
};

}  // namespace arc
