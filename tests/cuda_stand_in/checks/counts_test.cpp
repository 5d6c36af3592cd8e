#include "cuda_stand_in/checks/problems.hpp"
#include "cuda_stand_in/runtime/observations.hpp"
#include "support/catch.hpp"

namespace arc::test {
namespace {

/// Of the second step. The first also fills tables and reads epochs.
stand_in::Counts counts_of_a_step(const Setup& setup) {
  const MemoryEpochs epochs(setup.problem.cells, setup.epochs);
  Simulation simulation(setup.problem, epochs, {{}, BackendChoice::cuda});
  simulation.step(setup.outputs.back());
  stand_in::take_counts();
  simulation.step(setup.outputs.back());
  return stand_in::take_counts();
}

std::int64_t waves_of(const stand_in::Counts& counts) {
  return counts.launches_of("SplitAndSettle");
}

/// A step solves the chemistry once in the dark, and once after each pass of the light.
std::int64_t passes_of(const stand_in::Counts& counts) {
  return counts.launches_of("SolveCells") - 1;
}

/// Both ways, without the 7 lengths of lists that the host reads after each wave of rays.
std::int64_t bytes_beside_waves(const stand_in::Counts& counts) {
  return counts.to_device.bytes + counts.to_host.bytes - 7 * 4 * waves_of(counts);
}

std::int64_t copies_beside_waves(const stand_in::Counts& counts) {
  return counts.to_device.copies + counts.to_host.copies - waves_of(counts);
}

/// A wave takes three launches and one wait, and a plane of the sweep two launches and none.
void check_calls_are_few(const stand_in::Counts& counts, int cells) {
  INFO(counts.describe());
  const std::int64_t waves = waves_of(counts);
  const std::int64_t solves = passes_of(counts) + 1;
  const std::int64_t planes = counts.launches_of("CrossAlongU");
  CHECK(planes <= 8 * cells * passes_of(counts));
  CHECK(counts.launches - 3 * waves - 2 * planes <= 60 * solves);
  CHECK(counts.synchronisations - waves <= 15 * solves);
}

struct GridPair {
  const char* light;
  Setup (*make)(int cells);
  int coarse;
  int fine;
};

// On a coarser grid the galaxies' cells are few enough to be sources of rays, and the host sends
// something for each of those.
const GridPair grid_pairs[] = {{"WalkWave", halos_on_rays, 6, 12},
                               {"CrossAlongU", swept_points, 6, 12},
                               {"CrossAlongU", galaxies_with_feedback, 12, 16}};

}  // namespace

TEST_CASE("A step without output copies the same bytes on a coarse and a fine grid") {
  for (const GridPair& pair : grid_pairs) {
    const auto count = [&](int cells) {
      Setup setup = pair.make(cells);
      setup.problem.steps.tolerance = 1e9;  // so that both take the fewest passes
      stand_in::Counts counts = counts_of_a_step(setup);
      REQUIRE(counts.launches_of(pair.light) > 0);
      check_calls_are_few(counts, cells);
      return counts;
    };
    const stand_in::Counts coarse = count(pair.coarse);
    const stand_in::Counts fine = count(pair.fine);
    INFO(coarse.describe() << fine.describe());
    REQUIRE(passes_of(fine) == passes_of(coarse));
    CHECK(bytes_beside_waves(fine) == bytes_beside_waves(coarse));
    CHECK(copies_beside_waves(fine) == copies_beside_waves(coarse));
  }
}

TEST_CASE("Further passes of a step copy no more on a fine grid than on a coarse one") {
  for (const GridPair& pair : std::span(grid_pairs).first(2)) {
    const stand_in::Counts coarse = counts_of_a_step(pair.make(pair.coarse));
    const stand_in::Counts fine = counts_of_a_step(pair.make(pair.fine));
    check_calls_are_few(fine, pair.fine);
    INFO(coarse.describe() << fine.describe());
    REQUIRE(passes_of(coarse) > 1);
    const std::int64_t passes = std::max(passes_of(fine), passes_of(coarse));
    CHECK(bytes_beside_waves(fine) * passes_of(coarse) <= bytes_beside_waves(coarse) * passes);
  }
}

TEST_CASE("The counts see the fields of an output") {
  const Setup setup = halos_on_rays(6);
  const MemoryEpochs epochs(6, setup.epochs);
  Simulation simulation(setup.problem, epochs, {{}, BackendChoice::cuda});
  MemoryState state(6);
  stand_in::take_counts();
  simulation.write_fields(state);
  CHECK(stand_in::take_counts().to_host.bytes >= 6 * 6 * 6 * 4 * 4);
}

TEST_CASE("Rays add their flux without waiting for the sum") {
  int walkers = 0;
  for (const stand_in::KernelReport& kernel : stand_in::report_kernels()) {
    if (kernel.name.find("WalkWave") == std::string::npos) continue;
    ++walkers;
    CAPTURE(kernel.name);
    CHECK(kernel.opcodes.contains("red.global.add.f64"));
    for (const auto& opcode : kernel.opcodes) CHECK_THAT(opcode.first, !ContainsSubstring("atom"));
  }
  CHECK(walkers == 4);
}

}  // namespace arc::test
