#pragma once

#include <vector>

#include "io/text/ecsv.hpp"
#include "reduce/signal/neutral_gas.hpp"
#include "reduce/signal/spin_temperature.hpp"
#include "reduce/slab_field.hpp"

namespace arc {

/// The spin temperature of a run's neutral gas, in uniform backgrounds of Lyman-alpha and X-rays.
/// Gas at Delta times the mean density has the temperature T_k + T_unheated (Delta^0.58 - 1).
/// "Coldness" is T_CMB / T_s, so the 21-cm signal is that of hot gas times 1 - coldness.
class SpinHistory {
 public:
  /// `star_formation` is in Msun/yr per comoving Mpc^3.
  SpinHistory(const RunDescription& run, RedshiftFunction star_formation,
              const std::optional<XRaySources>& x_rays, double last_redshift);

  /// The mass at each of some densities: of the neutral gas, and then of all gas. Collective.
  static std::vector<double> masses_by_density(const SlabField& overdensity,
                                               const SlabField& neutral_fraction);
  /// Notes an output's `masses_by_density`. Earliest first.
  void add_output(double redshift, const std::vector<double>& masses);

  /// All that decides the coldness at a redshift, beside the outputs.
  std::vector<double> conditions(double redshift) const;

  /// The mean over all hydrogen atoms. It is exact at the outputs. Between them their
  /// distributions are mixed, and ln Delta grows with the scale factor.
  double mean_coldness(double redshift) const;
  /// A table of that between two redshifts, which is cheap to look up and exact at both.
  RedshiftFunction mean_coldness_between(double earlier, double later) const;
  /// Replaces each Delta with its coldness.
  void to_coldness(SlabField& overdensity, double redshift) const;

  /// From z = 35 to the last of a run's falling `redshifts`, where it has these mean `neutral`
  /// fractions by mass.
  EcsvTable table(const std::vector<double>& redshifts, const std::vector<double>& neutral) const;

 private:
  struct Atoms {
    double redshift;          ///< at which they hold
    double density_redshift;  ///< at which they were counted
    std::vector<double> masses;
  };

  SpinConditions mean_gas(double redshift) const;

  RunDescription run_;
  RedshiftFunction star_formation_;
  NeutralGas gas_;
  std::vector<Atoms> atoms_;
};

/// A run's own rates at its falling `redshifts`. Before them, `shape` scaled to meet the first.
RedshiftFunction star_formation_history(std::vector<double> redshifts, std::vector<double> rates,
                                        const RedshiftFunction& shape);

}  // namespace arc
