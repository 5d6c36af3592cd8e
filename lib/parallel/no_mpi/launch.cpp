#include "parallel/launch.hpp"

#include <array>
#include <cstdlib>
#include <string_view>

#include "parallel/failure.hpp"

namespace arc {
namespace {

/// A launcher's variable, and its value for a task that was started alone.
struct LauncherMark {
  const char* name;
  std::string_view alone;
};

constexpr std::array<LauncherMark, 5> launcher_marks{{{"OMPI_COMM_WORLD_SIZE", "1"},
                                                      {"PMI_SIZE", "1"},
                                                      {"SLURM_STEP_NUM_TASKS", "1"},
                                                      {"PMIX_RANK", "0"},
                                                      {"PALS_RANKID", "0"}}};

constexpr std::string_view how_to_get_mpi =
    "or install ARC again with ARC_MPI=ON (\"MPI and GPUs\" in docs/install.md)";

/// Each task would do the whole run, in the same folder.
void reject_several_tasks() {
  // `srun --pty` gives a terminal to only one task, though it counts them all.
  const bool is_terminal = std::getenv("SLURM_PTY_PORT") != nullptr;
  for (const auto& [name, alone] : launcher_marks) {
    const char* value = std::getenv(name);
    if (value == nullptr || value == alone) continue;
    if (is_terminal && std::string_view(name).starts_with("SLURM")) continue;
    reject(
        "started as one of several tasks ({}={}), but this ARC was built without MPI; start one "
        "task and give it --threads, {}. If each task has a run of its own, unset {}",
        name, value, how_to_get_mpi, name);
  }
}

}  // namespace

int run_on_all_ranks(const std::string& program,
                     const std::function<int(const Communicator&)>& body) {
  try {
    reject_several_tasks();
    return body(Communicator());
  } catch (...) {
    return report_failure(program, current_failure());
  }
}

void check_ranks_can_start(int ranks) {
  if (ranks == 1) return;
  reject("--ranks {}: this ARC was built without MPI; leave it out and give --threads, {}", ranks,
         how_to_get_mpi);
}

// A program that has come this far is a single task, and so are its children.
void hide_launcher_from_children() {}

}  // namespace arc
