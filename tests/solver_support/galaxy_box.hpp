#pragma once

#include "solver_support/park_galaxies.hpp"
#include "solver_support/setups.hpp"

namespace arc::test {

/// Unresolved galaxies in lumpy hydrogen that stands still, in a periodic box of `box` Mpc. It runs
/// from one redshift to the other, and has no catalogs.
inline Setup galaxy_box(int cells, double box, double from, double to) {
  const Cosmology& cosmology = planck_universe().cosmology();
  Setup setup;
  Problem& problem = setup.problem;
  problem = {cells, box * megaparsec, true, cosmology, from, cosmology.omega_b / cosmology.omega_m};
  problem.gas.helium_mass_fraction = 0;
  problem.spectra = {line_at(18)};
  problem.background = true;
  problem.sources.populations = {park_galaxies()};
  problem.sources.unresolved = {planck_fluctuations};
  for (const double redshift : {from, to}) {
    setup.epochs.push_back(
        {redshift, cosmology.mean_hydrogen_density(0), lognormal_field(cells, 0.3, 2)});
  }
  setup.outputs = {cosmology.age(to) - cosmology.age(from)};
  return setup;
}

/// Sinks that follow the density, and galaxies with scatter and photoheating, in catalogs and in
/// cells so small that they are smoothed.
inline Setup heated_galaxies(int cells) {
  Setup setup = galaxy_box(cells, 0.3 * cells, 11, 8);
  setup.problem.steps.epsilon = 0.3;
  setup.problem.sources.unresolved->below = 1e10;
  setup.problem.absorbers.emplace();
  setup.problem.gas.clumping_slope = 0.5;
  HaloPopulation& population = setup.problem.sources.populations[0];
  population.photons_per_baryon *= 4;
  population.stars = {.turnover_mass = 1e8, .scatter = 0.3, .photoheating = true};
  setup.epochs[1].overdensity = lognormal_field(cells, 0.4, 2);
  setup.epochs[1].halos = {{{0.2, 0.3, 0.9}, 2e10, 1}, {{0.7, 0.6, 0.1}, 1e9, 2}};
  return setup;
}

}  // namespace arc::test
