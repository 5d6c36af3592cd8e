#pragma once

#include <memory>

#include "evolve/simulation.hpp"
#include "transport/device.hpp"

namespace arc {

/// The same back end on all ranks; those of a node take its GPUs in turn. Collective.
std::unique_ptr<Device> choose_device(BackendChoice choice, const Communicator& ranks);

/// Rejects fields that do not fit, beside those of the ranks that share the device. Collective.
void require_room(const Device& device, const Communicator& ranks, const kernel::Domain& domain,
                  int bin_stride, double field_bytes);

/// Whether MPI is handed the device's own buffers. For a GPU's, ARC_CUDA_AWARE_MPI decides.
bool mpi_takes_memory_of(const Device& device);

}  // namespace arc
