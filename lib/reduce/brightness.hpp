#pragma once

#include <cmath>

#include "core/constants.hpp"
#include "core/cosmology.hpp"

namespace arc {

inline constexpr double rest_frequency_21cm = 1420.405752;  // MHz

/// The 21-cm brightness temperature, mK, of neutral gas at the mean density:
/// 3 lambda^3 A_10 T_* n_H0 (1+z)^2 / (32 pi H(z)). Other gas has x_HI (1 + delta) times this.
/// The line is thin, the spin temperature far above the CMB's, and there are no velocities.
inline double neutral_brightness(const Cosmology& cosmology, double helium_mass_fraction,
                                 double redshift) {
  constexpr double frequency = rest_frequency_21cm * 1e6;
  constexpr double wavelength = constants::light_speed / frequency;
  constexpr double line_temperature = constants::planck * frequency / constants::boltzmann;
  constexpr double einstein_a = 2.85e-15;
  return 1e3 * 3 * std::pow(wavelength, 3) * einstein_a * line_temperature *
         cosmology.mean_hydrogen_density(helium_mass_fraction) * std::pow(1 + redshift, 2) /
         (32 * constants::pi * cosmology.hubble_rate(redshift));
}

}  // namespace arc
