#pragma once

#include "evolve/sources/catalog_blend.hpp"
#include "evolve/sources/feedback.hpp"
#include "evolve/sources/galaxies/photoheating.hpp"
#include "evolve/sources/source_kind.hpp"
#include "physics/sources/luminosity_function.hpp"

namespace arc {

/// The halos of the two catalogs around the present, lit by each population.
class HaloSources final : public SourceKind {
 public:
  HaloSources(const Problem& problem, const Clock& clock, Device& device,
              const Decomposition& decomposition, const Epochs& epochs, const Matter& matter,
              const Photoheating& heating);

  /// Leaves each valve with its rate, and shut.
  void prepare(const Interval& span) override;
  /// Rates follow how far these are open.
  Feedback::Valves valves() { return valves_.span(); }
  /// See CatalogBlend.
  int furthest_epoch() const;

  Census census(int spectrum) const override;
  void add_emitters(const std::vector<bool>& swept, std::vector<Emitter>& emitters) const override;
  double add_rates(int spectrum, double unit, DeviceSpan<float> grid) const override;
  void add_moments(int spectrum, DeviceSpan<const kernel::LitCell> cells,
                   DeviceSpan<double> moments) const override;

  // Of this sub-volume's galaxies, per volume of the whole box, with the photoheating that was last
  // prepared. Collective.
  /// Msun/yr/Mpc^3.
  double star_formation(double time);
  LuminosityFunction luminosity_function(double time);

 private:
  using Members = std::vector<kernel::ListedHalo>;

  /// The halos that one population lights in one catalog.
  struct Group {
    int population;
    int slot;
    std::vector<int> halos;                   ///< the members' places in the catalog
    DeviceArray<kernel::ListedHalo> members;  ///< by cell
    double rate = 0;                          ///< of them all
    double weight = 0;  ///< of the catalog, times the pace, in the present interval
  };

  /// Of a catalog's halo that does not come from the mass function, with its scatter; else 0.
  double brightness(const HaloPopulation& population, const Halo& halo) const;
  void index();
  /// Sets the group's `halos` and `rate`.
  Members list_members(Group& group) const;
  void index_valves(std::vector<Members>& members);
  double catalog_weight(const Group& group, const Interval& span) const;
  /// What turns a member's `star_formation` into Msun/yr, and its `active_share` into 1/Mpc^3.
  std::array<double, 2> galaxy_units(const Group& group, double time) const;
  const HaloPopulation& population_of(const Group& group) const;
  bool can_sweep(const Group& group, int spectrum) const;
  kernel::HaloList list_of(const Group& group) const;

  const Problem& problem_;
  const Clock& clock_;
  Device& device_;
  const Matter& matter_;
  const Photoheating& heating_;
  Box owned_;
  std::vector<CatalogBlend> blends_;  ///< by population
  /// Matter's first epoch and whether it had a second, when the groups were made.
  std::pair<int, bool> indexed_{-1, false};
  std::vector<Group> groups_;
  DeviceArray<kernel::Valve> valves_;  ///< by cell
  Interval span_;
};

}  // namespace arc
