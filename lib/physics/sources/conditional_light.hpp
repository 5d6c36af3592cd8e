#pragma once

#include <vector>

#include "physics/sources/light_table.hpp"
#include "physics/sources/source_models.hpp"

// Masses are in Msun and lengths in comoving Mpc. Galaxies shine as at today's H.
namespace arc {

/// Photons/s/Mpc^3 of a population in the halos of a mass function, where no gas is heated.
double emissivity_of(const HaloPopulation& population, const MassFunction& halos,
                     const LinearTheory& theory, double growth);

/// The volume that a value of the density stands for, if its window has this variance along one
/// axis: that of the sphere with the same variance.
double volume_of_window(double variance);

/// The least variance of a window that holds the halos which make most of a population's light.
/// The conditional mass function of a smaller region would lack them.
double least_window_variance(const LinearTheory& theory, const UnresolvedHalos& halos,
                             const HaloPopulation& population, double redshift);

/// How the light of a population's halos from `low` to `high` depends on a region's rho / mean, and
/// on its turnover mass if there is photoheating.
class ConditionalLight {
 public:
  ConditionalLight(const LinearTheory& theory, const Multiplicity& form,
                   const HaloPopulation& population, double low, double high, double volume);

  /// Tabulates the light at a time when the growth factor is D.
  void move_to(double growth);

  /// The first is the population's own.
  const std::vector<double>& turnover_masses() const { return turnovers_; }
  const std::vector<float>& log_ratios() const { return log_ratio_; }
  /// Given a copy of those where it will be read.
  kernel::LightTable table(DeviceSpan<const float> log_ratios) const {
    return {log_ratios, per_turnover_, per_turnover_step_};
  }

 private:
  static constexpr int density_nodes = kernel::LightTable::density_nodes;
  static constexpr int turnover_nodes = kernel::LightTable::turnover_nodes;

  /// The halos of the universe or of a region, and each node's rate at each turnover mass.
  struct Halos {
    MassFunction function;
    std::vector<double> rates;  ///< [mass][turnover]
  };
  /// At each turnover mass.
  std::vector<double> emissivities(const Halos& halos, double growth) const;

  std::vector<double> turnovers_;
  float per_turnover_ = 0;
  float per_turnover_step_ = 0;
  std::vector<Halos> halos_;      ///< by density, and then of the universe
  std::vector<float> log_ratio_;  ///< [turnover][density]
};

}  // namespace arc
