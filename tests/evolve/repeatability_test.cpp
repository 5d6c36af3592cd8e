#include <omp.h>

#include <cstdlib>

#include "cpu/cpu_device.hpp"
#include "cuda/cuda_device.hpp"
#include "evolve/ranks/decomposition.hpp"
#include "solver_support/galaxy_box.hpp"
#include "solver_support/many_sources.hpp"
#include "support/catch.hpp"
#include "support/folders.hpp"

namespace arc::test {
namespace {

/// Halos on the sweep, with feedback, and the brightest of their cells on rays.
Setup swept_cosmology(int cells) {
  Setup setup = small_cosmology(cells);
  setup.outputs = {0.6 * setup.outputs.front()};
  setup.problem.steps.epsilon = 0.4;
  setup.problem.sweep.dominance = 1.5;
  setup.problem.sources.populations[0].suppressed_below = 5e6;
  for (MemoryEpochs::Epoch& epoch : setup.epochs) {
    const double mass = 3e11 * std::exp(0.5 * (7 - epoch.redshift));
    for (const PointSource& source : galaxies(cells, 4000, mass, 6)) {
      epoch.halos.push_back({source.position, source.rate, epoch.halos.size()});
    }
  }
  return setup;
}

/// Between them these use most of the options that change what a back end or a rank does.
std::vector<Setup> varied_setups() {
  Setup cosmological = small_cosmology(13);
  cosmological.outputs.back() = 1.5 * cosmological.outputs.front();
  cosmological.problem.steps.epsilon = 0.3;

  Setup options = cosmological;
  options.outputs.pop_back();
  options.problem.gas.secondary_ionizations = true;
  options.problem.spectra.push_back({Spectrum::Kind::power_law, 0, 1.5});
  options.problem.sources.points = {{{0.5, 0.5, 1}, 1e51, {}, 1, {1, 1, 0}, 0.5}};
  HaloPopulation& population = options.problem.sources.populations[0];
  population.duty_cycle = 0.3;
  population.burst_duration = 10 * megayear;
  population.suppressed_below = 5e8;
  population.beam = BeamShape::random_pixels;

  Setup corner = heated_sphere(15);  // most ranks have no source
  corner.outputs = {50 * megayear};
  corner.problem.sources.plane_waves = {{2, true, 2e3}};

  Setup published = isothermal_sphere(14);
  published.outputs = {20 * megayear};
  published.problem.steps = {StepControl::fixed, 4 * megayear};
  published.problem.steps.cells = CellTreatment::thin;
  published.problem.rays = {3, Correction::linear, 0, true};
  published.problem.periodic = true;
  published.problem.sources.points = clustered_sources(3, 1e51, 2);

  Setup open = galaxy_reionization(11, 700);
  open.outputs = {open.outputs[0] / 3};
  open.problem.periodic = false;
  open.problem.steps.epsilon = 0.3;
  open.problem.transport = Transport::sweep;
  return {cosmological, options, corner, published, swept_cosmology(14), open, heated_galaxies(10)};
}

void check_agrees_with_one_cpu(const Execution& execution, double tolerance) {
  for (const Setup& setup : varied_setups()) {
    const Result found = simulate(setup, execution);
    if (!execution.ranks.is_root()) continue;
    const Result expected = simulate(setup);
    CAPTURE(setup.problem.cells, execution.subvolumes);
    CHECK(mean_of(expected.last()["x_HII"]) > 0.05);
    for (const char* field : {"x_HII", "temperature", "gamma_HI"}) {
      CHECK(mean_difference(found.last()[field], expected.last()[field]) <
            tolerance * mean_of(expected.last()[field]));
    }
    CHECK(found.column("ray_segments") == expected.column("ray_segments"));
    if (setup.problem.steps.control == StepControl::budget) {
      CHECK(found.worst_budget_error() < 0.01);
    }
  }
}

void check_identical(const Result& a, const Result& b) {
  CHECK((a.last().grids() == b.last().grids()));
  for (const HistoryColumn& column : a.history.columns) {
    CAPTURE(column.name);
    CHECK(std::ranges::equal(std::as_bytes(std::span(column.values)),
                             std::as_bytes(std::span(b.column(column.name)))));
  }
}

}  // namespace

TEST_CASE("Results are bit-identical on any number of threads") {
  Setup setup = small_cosmology(20);
  setup.outputs.pop_back();
  setup.problem.steps.epsilon = 0.3;
  const int threads = omp_get_max_threads();
  // A sweep is shared between threads only in planes of 2,048 cells or more.
  for (const Setup& each :
       {setup, swept_cosmology(22), hazy_box(56, 30000, 4), heated_galaxies(21)}) {
    omp_set_num_threads(1);
    const Result one = simulate(each);
    for (const int more : {2, 5}) {
      omp_set_num_threads(more);
      check_identical(simulate(each), one);
    }
  }
  omp_set_num_threads(threads);
}

TEST_CASE("The repeated runs use the rays and the sweep together") {
  const Result found = simulate(swept_cosmology(14));
  CHECK(found.column("swept_fraction").back() > 0.2);
  CHECK(found.column("ray_segments").back() > 0);
}

TEST_CASE("Every instruction set gives the same fields") {
  const Setup setup = varied_setups()[GENERATE(1, 4, 5)];
  const Result widest = simulate(setup);
  for (const std::string& name : instruction_sets()) {
    CAPTURE(name);
    setenv("ARC_SIMD", name.c_str(), 1);
    const Result found = simulate(setup);
    unsetenv("ARC_SIMD");
    for (const auto& grid : widest.last().grids()) {
      CHECK(mean_difference(found.last()[grid.first], grid.second) < 1e-7 * mean_of(grid.second));
    }
  }
}

TEST_CASE("A run restored after every step is bit-identical to an unbroken one") {
  for (const Setup& setup :
       {varied_setups()[0], varied_setups()[2], varied_setups()[4], varied_setups()[6]}) {
    const MemoryEpochs epochs(setup.problem.cells, setup.epochs);
    const Execution cpu{{}, BackendChoice::cpu};
    auto simulation = std::make_unique<Simulation>(setup.problem, epochs, cpu);
    Result resumed;
    for (const double output : setup.outputs) {
      while (simulation->time() < output) {
        simulation->step(output);
        MemoryState saved(setup.problem.cells);
        simulation->save(saved);
        simulation = std::make_unique<Simulation>(setup.problem, epochs, cpu);
        simulation->restore(saved);
      }
    }
    simulation->write_fields(resumed.states.emplace_back(setup.problem.cells));
    resumed.history = simulation->history();
    check_identical(resumed, simulate(setup));
  }
}

TEST_CASE("A state saved before a history column existed is restored, with that column unknown") {
  const Setup setup = isothermal_sphere(8);
  const MemoryEpochs epochs(8, setup.epochs);
  Simulation unbroken(setup.problem, epochs);
  unbroken.step(setup.outputs[0]);
  MemoryState saved(8);
  unbroken.save(saved);
  saved.forget_array("history_clumping_factor");
  Simulation resumed(setup.problem, epochs);
  resumed.restore(saved);
  for (Simulation* simulation : {&unbroken, &resumed}) simulation->step(setup.outputs[0]);
  const std::vector<double>& found = resumed.history().find("clumping_factor")->values;
  REQUIRE(found.size() == 3);
  CHECK(std::isnan(found[1]));
  CHECK(found[2] == unbroken.history().find("clumping_factor")->values[2]);
}

TEST_CASE("Sub-volumes and replicas agree with one rank", "[.][ranks]") {
  const Communicator ranks = Communicator::world();
  check_agrees_with_one_cpu({ranks, BackendChoice::cpu}, 1e-6);
  // On 3 and 8 ranks the sub-volumes have different numbers of replicas.
  const Index3 fewer = ranks.size() == 2   ? Index3{1, 1, 1}
                       : ranks.size() == 8 ? Index3{3, 1, 1}
                                           : Index3{1, 2, 1};
  check_agrees_with_one_cpu({ranks, BackendChoice::cpu, fewer}, 1e-6);
}

TEST_CASE("The CUDA source on the host agrees with the CPU back end", "[.][cuda-host]") {
  if (!has_cuda_host()) skip("this build has no CUDA Toolkit");
  const Communicator ranks = Communicator::world();
  check_agrees_with_one_cpu({ranks, BackendChoice::cuda_host, {1, std::min(ranks.size(), 2), 1}},
                            1e-6);
}

TEST_CASE("A GPU agrees with the CPU back end", "[.][gpu]") {
  if (const std::string problem = why_no_gpu(); !problem.empty()) skip(problem);
  check_agrees_with_one_cpu({Communicator::world(), BackendChoice::cuda}, 1e-3);
}

TEST_CASE("The automatic back end is a GPU if there is one; asking for a missing one is an error") {
  const Setup setup = isothermal_sphere(4);
  const MemoryEpochs epochs(4, setup.epochs);
  CHECK(Simulation(setup.problem, epochs).backend_name() ==
        (why_no_gpu().empty() ? "cuda" : "cpu"));
  if (why_no_gpu().empty()) return;
  CHECK_THROWS_WITH(Simulation(setup.problem, epochs, {{}, BackendChoice::cuda}),
                    ContainsSubstring("use --backend cpu"));
}

TEST_CASE("Any number of ranks gets sub-volumes that fit") {
  CHECK(choose_subvolumes(64, 8, {}) == Index3{2, 2, 2});
  CHECK(choose_subvolumes(64, 12, {}) == Index3{2, 2, 3});
  CHECK(choose_subvolumes(64, 7, {}) == Index3{1, 1, 7});
  CHECK(choose_subvolumes(4, 7, {}) == Index3{1, 2, 3});
  CHECK_THROWS_WITH(choose_subvolumes(64, 2, {2, 2, 1}), ContainsSubstring("at least 4 ranks"));
}

}  // namespace arc::test
