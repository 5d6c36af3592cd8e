#include "cuda_stand_in/checks/problems.hpp"
#include "cuda_stand_in/runtime/observations.hpp"
#include "support/catch.hpp"

namespace arc::test {
namespace {

void check_fields_agree(const Result& found, const Result& expected, double tolerance) {
  CHECK(mean_of(expected.last()["gamma_HI"]) > 0);
  for (const auto& grid : expected.last().grids()) {
    CAPTURE(grid.first);
    CHECK(mean_difference(found.last()[grid.first], grid.second) <=
          tolerance * std::abs(mean_of(grid.second)));
  }
  CHECK(found.column("ray_segments") == expected.column("ray_segments"));
}

}  // namespace

TEST_CASE("Every kernel that nvcc compiled runs, and gives the CPU's result") {
  for (const SmallProblem& problem : small_problems()) {
    CAPTURE(problem.name);
    check_fields_agree(simulate_steps(problem, {{}, BackendChoice::cuda}),
                       simulate_steps(problem, {{}, BackendChoice::cpu}),
                       problem.setup.problem.spectra[0].bins > 4 ? 1e-6 : 0);
  }
  CHECK(stand_in::take_errors() == std::vector<std::string>{});
  const std::vector<stand_in::KernelReport> kernels = stand_in::report_kernels();
  CHECK(kernels.size() > 20);
  for (const stand_in::KernelReport& kernel : kernels) {
    INFO("no problem in problems.cpp launches " << kernel.name);
    CHECK(kernel.launches > 0);
  }
}

TEST_CASE("Sub-volumes and replicas on several devices agree with one CPU", "[.][ranks]") {
  const Communicator ranks = Communicator::world();
  REQUIRE(ranks.size() == 2);
  const auto check = [&](const SmallProblem& problem, const Index3& subvolumes) {
    const Result found = simulate_steps(problem, {ranks, BackendChoice::cuda, subvolumes});
    if (!ranks.is_root()) return;
    CAPTURE(problem.name, subvolumes);
    check_fields_agree(found, simulate_steps(problem, {{}, BackendChoice::cpu}), 1e-6);
  };
  for (const SmallProblem& problem : small_problems()) check(problem, {1, 2, 1});
  check({"halos on rays", halos_on_rays(6), 2}, {1, 1, 1});
  check({"galaxies with feedback", galaxies_with_feedback(6), 2}, {1, 1, 1});
  CHECK(stand_in::take_errors() == std::vector<std::string>{});
}

}  // namespace arc::test
