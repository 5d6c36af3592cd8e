#pragma once

namespace arc {

/// Call this before MPI starts. Started later, HDF5 has MPI_Finalize close the files that a failed
/// write left open, and crashes there.
void start_hdf5();

}  // namespace arc
