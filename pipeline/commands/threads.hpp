#pragma once

#include "parallel/communicator.hpp"

namespace arc {

/// Sets the threads of this rank: `requested` unless that is 0, else OMP_NUM_THREADS, else its
/// share of the cores that the ranks on its node may use. Collective.
void choose_threads(int requested, const Communicator& ranks);

}  // namespace arc
