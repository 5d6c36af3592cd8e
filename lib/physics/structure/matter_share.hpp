#pragma once

#include <cmath>

#include "core/cosmology.hpp"

namespace arc {

/// Omega_m(z): the share of the critical density that is matter at that time.
inline double matter_share(const Cosmology& cosmology, double redshift) {
  return cosmology.omega_m * std::pow(1 + redshift, 3) *
         std::pow(cosmology.hubble_rate(0) / cosmology.hubble_rate(redshift), 2);
}

}  // namespace arc
