#pragma once

#include <cmath>

#include "physics/sources/activity.hpp"
#include "physics/sources/source_models.hpp"

// The galaxies of Park et al. (2019). Masses are in Msun.
namespace arc {

/// f_star: the share of a halo's baryons that are in stars.
double stellar_fraction(const HaloPopulation& galaxies, double mass);

/// The factor on a population's rates at a redshift: H(z) / H0 for galaxies, and else 1.
inline double pace_of(const HaloPopulation& population, const Cosmology& cosmology,
                      double redshift) {
  return population.stars ? cosmology.hubble_rate(redshift) / cosmology.hubble_rate(0) : 1;
}

/// f_star M omega_b / (omega_m lifetime), Msun/yr, at a pace of 1.
double star_formation_today(const HaloPopulation& galaxies, double mass, double baryon_fraction);
/// The inverse of that.
double mass_that_forms(const HaloPopulation& galaxies, double star_formation,
                       double baryon_fraction);

/// f_duty in gas that nothing has heated; 1 for a population that is not one of galaxies.
inline double active_share(const HaloPopulation& population, double mass) {
  return population.stars ? active_share(population.stars->turnover_mass, mass) : 1;
}

/// A log-normal factor of mean 1 on a halo's star formation. It follows from the seed and the id.
double scatter_factor(const StarFormation& stars, std::uint64_t seed, std::uint64_t id);

/// The same halos with 1 photon per baryon, of which some escape. They show where the stars are,
/// even if the population itself is dark.
HaloPopulation with_unit_light(HaloPopulation population);

}  // namespace arc
