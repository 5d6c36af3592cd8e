#include "parallel/launch.hpp"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <thread>
#include <vector>

#include "core/log.hpp"
#include "core/stopwatch.hpp"
#include "parallel/failure.hpp"

namespace arc {
namespace {

/// How long a failed rank waits for the others to fail too before it aborts them.
constexpr double patience_seconds = 3;

/// What Open MPI, MPICH and its kin, PMIx and Cray's PALS put in a rank's environment.
constexpr std::array launcher_marks{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK", "PALS_RANKID"};

bool started_by_launcher() {
  return std::ranges::any_of(launcher_marks,
                             [](const char* name) { return std::getenv(name) != nullptr; });
}

/// In a collective write, Open MPI reads and rewrites the gaps between one rank's pieces. Releases
/// before late 2024 take no lock for that, and can undo another rank's write (its issue 12718).
void turn_off_data_sieving() {
  setenv("OMPI_MCA_fbtl_posix_write_datasieving", "0", 0);
}

/// Returns if all ranks have failed; otherwise the lowest failed rank aborts the job.
int fail_together(const std::string& program, const Failure& failure, const Communicator& world,
                  MPI_Comm failures) {
  std::vector<MPI_Request> notices;
  for (int higher = world.rank() + 1; higher < world.size(); ++higher) {
    MPI_Isend(nullptr, 0, MPI_BYTE, higher, 0, failures, &notices.emplace_back());
  }
  MPI_Request all_failed = MPI_REQUEST_NULL;
  MPI_Ibarrier(failures, &all_failed);
  const Stopwatch waited;
  for (int done = 0; done == 0; MPI_Test(&all_failed, &done, MPI_STATUS_IGNORE)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    int lower_rank_failed = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, failures, &lower_rank_failed, MPI_STATUS_IGNORE);
    if (lower_rank_failed == 0 && waited.seconds() > patience_seconds) {
      MPI_Abort(MPI_COMM_WORLD, report_failure(program, failure));
    }
  }
  for (int lower = 0; lower < world.rank(); ++lower) {
    MPI_Recv(nullptr, 0, MPI_BYTE, lower, 0, failures, MPI_STATUS_IGNORE);
  }
  MPI_Waitall(static_cast<int>(notices.size()), notices.data(), MPI_STATUSES_IGNORE);
  int status = world.is_root() ? report_failure(program, failure) : 0;
  MPI_Bcast(&status, 1, MPI_INT, 0, failures);
  return status;
}

}  // namespace

int run_on_all_ranks(const std::string& program,
                     const std::function<int(const Communicator&)>& body) {
  if (!started_by_launcher()) {
    try {
      return body(Communicator());
    } catch (...) {
      return report_failure(program, current_failure());
    }
  }

  turn_off_data_sieving();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm failures = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  const Communicator world = Communicator::world();
  if (!world.is_root()) log::set_level(log::Level::silent);
  int status = 0;
  try {
    if (provided < MPI_THREAD_FUNNELED) fail("this MPI library does not allow threads");
    status = body(world);
  } catch (...) {
    status = fail_together(program, current_failure(), world, failures);
  }
  MPI_Comm_free(&failures);
  MPI_Finalize();
  return status;
}

void check_ranks_can_start(int /*ranks*/) {}

void hide_launcher_from_children() {
  for (const char* name : launcher_marks) unsetenv(name);
}

}  // namespace arc
