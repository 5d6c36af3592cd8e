#pragma once

#include <functional>
#include <string>

#include "parallel/communicator.hpp"

namespace arc {

/// Runs a program's body and returns its exit status. MPI is started only under a launcher such
/// as mpirun or srun. An exception on any ranks prints one message, "PROGRAM: error: ...", and
/// ends every rank with that error's status. A build without MPI refuses to be one of several
/// tasks.
int run_on_all_ranks(const std::string& program,
                     const std::function<int(const Communicator&)>& body);

/// Rejects --ranks above 1 in a build without MPI.
void check_ranks_can_start(int ranks);

/// Lets ARC's programs that this process starts run alone, and not as a second copy of its rank.
void hide_launcher_from_children();

}  // namespace arc
