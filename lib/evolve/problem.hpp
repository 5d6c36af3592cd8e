#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/box.hpp"
#include "core/constants.hpp"
#include "core/cosmology.hpp"
#include "physics/atoms/atomic_rates.hpp"
#include "physics/cell/cell.hpp"
#include "physics/sources/source_models.hpp"
#include "physics/spectra/spectrum.hpp"
#include "transport/rays/ray_options.hpp"
#include "transport/sweep/sweep_options.hpp"

namespace arc {

/// value ((1 + z) / (1 + redshift))^exponent. A static run uses `value`.
struct RedshiftLaw {
  double value = 1;
  double redshift = 0;
  double exponent = 0;

  double at(double z) const { return value * std::pow((1 + z) / (1 + redshift), exponent); }
};

/// Unresolved absorbers in ionized gas. At 13.6 eV their opacity is x_HII / lambda, with
///   lambda = path (Gamma_HI / rate)^rate_slope (rho / mean)^-density_slope.
struct Absorbers {
  /// Cm; comoving in a cosmological run. Worseck et al. (2014) found 13.8 proper Mpc at z = 5.
  RedshiftLaw path{6 * 13.8 * constants::megaparsec, 5, -4.4};
  double rate = 5e-13;  ///< 1/s
  double rate_slope = 2.0 / 3;
  double density_slope = 1;
};

struct GasOptions {
  double helium_mass_fraction = 0.24;
  double temperature = 100;     ///< initial, K
  double ionized_fraction = 0;  ///< initial, of hydrogen
  bool isothermal = false;
  Recombination recombination = Recombination::case_b;
  RedshiftLaw clumping;  ///< <n^2> / <n>^2 within a cell; at least 1 is used
  bool secondary_ionizations = false;
  /// Whether gas that moves between cells takes its ions and heat along. See Problem::gas_flows.
  std::optional<bool> flow;
  double clumping_slope = 0;  ///< the clumping goes as rho / mean to this power
};

enum class StepControl { budget, fixed, neutral_fraction, intensity };

struct StepOptions {
  StepControl control = StepControl::budget;
  double dt = 0;            ///< of `fixed` steps, s
  double epsilon = 0.1;     ///< the change allowed in a step, for every control but `fixed`
  double tolerance = 5e-3;  ///< the share of a step's photons that may go unmatched
  double max_dt = unbounded;
  /// The paper's treatments take one pass a step; the default iterates until the budget closes.
  CellTreatment cells = CellTreatment::self_shielding;
  /// The relative change allowed in a sub-cycle of the chemistry.
  double subcycle_epsilon = 0.1;
};

/// Comoving cm / h: 5% of c / H at z = 6. Rays take no time, so older light is left to the
/// background, which knows when it was emitted.
inline constexpr double longest_cosmological_ray = 100 * constants::megaparsec;

/// Everything that decides a run's result, apart from the epochs.
struct Problem {
  int cells = 0;        ///< per side
  double box_size = 0;  ///< cm; comoving in a cosmological run
  bool periodic = true;

  /// Present in a cosmological run. A static run with halos needs omega_b / omega_m alone.
  std::optional<Cosmology> cosmology;
  double start_redshift = 0;
  double baryon_fraction = 0;

  GasOptions gas;
  std::vector<Spectrum> spectra;
  SourceModels sources;
  Transport transport = Transport::automatic;
  RayOptions rays;
  SweepOptions sweep;
  StepOptions steps;
  bool background = false;
  /// To unresolved absorbers at 13.6 eV, cm; comoving in a cosmological run.
  std::optional<RedshiftLaw> mean_free_path;
  std::optional<Absorbers> absorbers;
  /// Above 13.6 eV either path grows as the energy to this power.
  double mean_free_path_slope = 0;
  std::uint64_t seed = 0;

  double cell_count() const { return std::pow(cells, 3); }
  /// The paper's cell treatments stand for its whole scheme.
  bool is_as_published() const { return steps.cells != CellTreatment::self_shielding; }
  bool gas_flows() const { return cosmology && gas.flow.value_or(!is_as_published()); }
  bool light_redshifts() const { return cosmology && !is_as_published(); }

  /// In box lengths. By default a ray in an open box, margins included, never gets that far.
  double ray_length() const {
    const double wanted = rays.max_length > 0 ? rays.max_length
                          : periodic          ? 1
                                              : 2.0 * (cells + 4) / cells;
    if (!(periodic && background && light_redshifts())) return wanted;
    return std::min(wanted, longest_cosmological_ray / cosmology->h / box_size);
  }
};

/// The matter at a series of times, earliest first. A static run has one epoch. All ranks ask for
/// their boxes at once, so an implementation may communicate; it must then fail on all alike.
class Epochs {
 public:
  virtual ~Epochs() = default;

  virtual int count() const = 0;
  virtual double redshift(int epoch) const = 0;
  /// Mean n_H, 1/cm^3; comoving in a cosmological run.
  virtual double mean_density(int epoch) const = 0;
  /// rho / mean over a box, [z][y][x].
  virtual std::vector<float> overdensity(int epoch, const Box& box) const = 0;
  /// The halos whose cell, floor(position * cells), is in the box, in the catalog's order.
  virtual std::vector<Halo> halos(int epoch, const Box& box) const = 0;
  /// Initial temperatures over a box. Empty, or 0 in a cell, leaves GasOptions::temperature.
  virtual std::vector<float> temperature(const Box& /*box*/) const { return {}; }
};

}  // namespace arc
