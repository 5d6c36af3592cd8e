#include "support/catch.hpp"
#include "support/program.hpp"

namespace arc::test {

TEST_CASE("an error on some ranks or on all ends the job with one message", "[.failures]") {
  const std::string failing = GENERATE("012", "12");
  const Outcome outcome = run(on_ranks(3) + Words{ARC_FAILING_RANKS, failing});
  CAPTURE(failing, outcome.errors);
  CHECK(outcome.status == 2);
  CHECK(count_of(outcome.errors, "failing_ranks: error:") == 1);
  CHECK_THAT(outcome.errors, ContainsSubstring("bad input on rank " + failing.substr(0, 1)));
}

TEST_CASE("a build without MPI refuses to start under mpirun", "[.failures]") {
  const Outcome outcome = run(on_ranks(2) + Words{ARC_WITHOUT_MPI});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, ContainsSubstring("built without MPI"));
}

TEST_CASE("a build without MPI runs only as a single task") {
  const auto status_with = [](const Words& variables) {
    return run(Words{"/usr/bin/env"} + variables + Words{ARC_WITHOUT_MPI}).status;
  };
  CHECK(status_with({}) == 0);
  CHECK(status_with({"OMPI_COMM_WORLD_SIZE=1", "PMIX_RANK=0", "SLURM_STEP_NUM_TASKS=1"}) == 0);
  CHECK(status_with({"SLURM_NTASKS=8"}) == 0);  // a batch script, and no launcher
  CHECK(status_with({"SLURM_STEP_NUM_TASKS=8", "SLURM_PTY_PORT=1"}) == 0);
  for (const char* mark : {"OMPI_COMM_WORLD_SIZE=2", "PMI_SIZE=10", "SLURM_STEP_NUM_TASKS=2",
                           "PMIX_RANK=1", "PALS_RANKID=3"}) {
    CAPTURE(mark);
    CHECK(status_with({mark}) == 2);
  }
}

}  // namespace arc::test
