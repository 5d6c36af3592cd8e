#include <omp.h>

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

/// The back end only warns of some failures, such as that of cudaFree.
void check_no_call_failed() {
  const std::vector<std::string> errors = stand_in::take_errors();
  CAPTURE(errors);
  CHECK(errors.empty());
}

}  // namespace

TEST_CASE("Every kernel that nvcc compiled runs, and gives the CPU's fields to the bit") {
  // On one thread the atomic sums have a fixed order.
  const int threads = omp_get_max_threads();
  omp_set_num_threads(1);
  for (const SmallProblem& problem : small_problems()) {
    CAPTURE(problem.name);
    check_fields_agree(simulate_steps(problem, {{}, BackendChoice::cuda}),
                       simulate_steps(problem, {{}, BackendChoice::cpu}), 0);
  }
  omp_set_num_threads(threads);
  check_no_call_failed();
  const std::vector<stand_in::KernelReport> kernels = stand_in::report_kernels();
  CHECK(kernels.size() > 20);
  for (const stand_in::KernelReport& kernel : kernels) {
    INFO("no problem in problems.cpp launches " << kernel.name);
    CHECK(kernel.launches > 0);
  }
}

TEST_CASE("No kernel has an instruction whose last bits depend on the GPU") {
  for (const stand_in::KernelReport& kernel : stand_in::report_kernels()) {
    CAPTURE(kernel.name);
    std::string opcodes;
    for (const auto& opcode : kernel.opcodes) opcodes += opcode.first + " ";
    CHECK_THAT(opcodes, ContainsSubstring("ret") && !ContainsSubstring(".approx"));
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
  check_no_call_failed();
}

}  // namespace arc::test
