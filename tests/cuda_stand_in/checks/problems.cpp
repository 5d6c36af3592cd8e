#include "cuda_stand_in/checks/problems.hpp"

#include "solver_support/galaxy_box.hpp"
#include "solver_support/many_sources.hpp"

namespace arc::test {
namespace {

Setup fronts_in_hydrogen() {
  Setup setup = isothermal_sphere(8);
  setup.outputs = {100 * megayear};
  setup.problem.sources.plane_waves = {{2, true, 2e3}};
  return setup;
}

/// The kernels for rays and for chemistry come in sizes, by the number of frequency bins.
Setup sphere_with_bins(int bins) {
  Setup setup = heated_sphere(6);
  setup.outputs = {30 * megayear};
  setup.problem.gas.helium_mass_fraction = 0.24;
  setup.problem.gas.secondary_ionizations = true;
  setup.problem.spectra[0].bins = bins;
  return setup;
}

Setup thin_approximation() {
  Setup setup = isothermal_sphere(8);
  Problem& problem = setup.problem;
  problem.periodic = true;
  problem.gas.ionized_fraction = 0.999;
  problem.steps = {StepControl::fixed, 4 * megayear};
  problem.steps.cells = CellTreatment::thin;
  problem.rays = {3, Correction::linear, 0, true};
  problem.sources.points = clustered_sources(2, 1e51, 2);
  return setup;
}

Setup beams_and_bursts() {
  Setup setup = halos_on_rays(6);
  setup.problem.spectra = {line_at(18)};
  setup.problem.sources.points = {{{0.5, 0.5, 1}, 1e52, {}, 0, {1, 1, 0}, 0.5}};
  HaloPopulation& population = setup.problem.sources.populations[0];
  population.duty_cycle = 0.3;
  population.burst_duration = 10 * megayear;
  population.suppressed_below = 5e8;
  population.beam = BeamShape::random_pixels;
  return setup;
}

/// Halos, points and a grid of emission on the sweep, with the brightest of their cells on rays.
Setup rays_beside_sweep() {
  constexpr int cells = 8;
  Setup setup = small_cosmology(cells);
  Problem& problem = setup.problem;
  problem.spectra = {line_at(18)};
  problem.sweep = {.direction_sets = 1, .dominance = 1.5};
  problem.sources.points = {{{0.3, 0.3, 0.3}, 1e53}};
  problem.sources.populations[0].suppressed_below = 5e6;
  const auto faint = [](const Box& box) { return std::vector<double>(box.volume(), 1e49); };
  problem.sources.emissivities = {{{{12, faint}, {7, faint}}}};
  for (MemoryEpochs::Epoch& epoch : setup.epochs) {
    for (const PointSource& source : galaxies(cells, 1000, 1e10, 6)) {
      epoch.halos.push_back({source.position, source.rate, epoch.halos.size()});
    }
  }
  return setup;
}

/// Steps as long as the neutral fraction allows, in the paper's scheme.
Setup limited_change() {
  Setup setup = isothermal_sphere(6);
  setup.problem.steps.control = StepControl::neutral_fraction;
  setup.problem.steps.cells = CellTreatment::thin;
  return setup;
}

/// Cells so much denser in one epoch than in the other that a step replaces all their gas.
Setup fast_flow() {
  Setup setup = galaxy_box(6, 12, 11, 10.9);
  setup.problem.sources.populations[0].suppressed_below = 1e9;
  setup.epochs[0].overdensity = lognormal_field(6, 2, 2);
  setup.epochs[1].overdensity = lognormal_field(6, 2, 3);
  return setup;
}

}  // namespace

Setup halos_on_rays(int cells) {
  Setup setup = small_cosmology(cells);
  setup.problem.transport = Transport::rays;
  setup.problem.steps.epsilon = 0.3;
  for (MemoryEpochs::Epoch& epoch : setup.epochs) epoch.halos.resize(8);
  return setup;
}

Setup swept_points(int cells) {
  Setup setup = galaxy_reionization(cells, 100);
  setup.problem.periodic = false;
  setup.problem.steps.epsilon = 0.3;
  setup.problem.transport = Transport::sweep;
  setup.problem.sweep.direction_sets = 1;
  return setup;
}

Setup galaxies_with_feedback(int cells) {
  Setup setup = heated_galaxies(cells);
  setup.problem.sweep.direction_sets = 1;
  return setup;
}

std::vector<SmallProblem> small_problems() {
  return {{"fronts in hydrogen", fronts_in_hydrogen(), 3},
          {"helium, 4 bins", sphere_with_bins(4), 2},
          {"helium, 8 bins", sphere_with_bins(8), 2},
          {"helium, 30 bins", sphere_with_bins(30), 1},
          {"the thin approximation", thin_approximation(), 2},
          {"halos on rays", halos_on_rays(6), 3},
          {"beams and bursts", beams_and_bursts(), 2},
          {"swept points", swept_points(7), 2},
          {"galaxies with feedback", galaxies_with_feedback(6), 3},
          {"rays beside the sweep", rays_beside_sweep(), 2},
          {"limited change", limited_change(), 3},
          {"fast flow", fast_flow(), 1}};
}

Result simulate_steps(const SmallProblem& problem, const Execution& execution) {
  const Setup& setup = problem.setup;
  const MemoryEpochs epochs(setup.problem.cells, setup.epochs);
  Simulation simulation(setup.problem, epochs, execution);
  for (int step = 0; step < problem.steps; ++step) simulation.step(setup.outputs.back());
  Result result;
  simulation.write_fields(result.states.emplace_back(setup.problem.cells, execution.ranks));
  result.history = simulation.history();
  return result;
}

}  // namespace arc::test
