#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "transport/domain.hpp"
#include "transport/launch.hpp"
#include "transport/rays/ray.hpp"
#include "transport/sweep/sweep_round.hpp"

namespace arc {

using GasTally = std::array<double, kernel::tally::count>;

/// What became of the rays of a pass. Photons are shares of all that were emitted.
struct RayTally {
  double escaped = 0;
  double faded = 0;
  std::vector<double> reached_length;  ///< by bin
  std::int64_t segments = 0;
  /// Holds every cell that the rays gave flux to.
  Box lit;
};

/// The memory that a rank works in.
struct DeviceRoom {
  std::uint64_t identity = 0;  ///< the same for the ranks of a node that share it
  double own_bytes = 0;        ///< what the back end needs beside the fields
  double free_bytes = 0;
};

/// How many rays a pass should start at once.
struct RayBudget {
  double held = 0;       ///< what the queues should hold at most
  double offspring = 0;  ///< what the first batch may split into, though never all at one time
  double roots = 0;      ///< the most that a batch starts with
};

/// A back end: memory, and the loops that run the shared kernels in it. Its work is done in the
/// order of the calls, but may outlast them, unless they return something to the host.
class Device {
 public:
  virtual ~Device() = default;

  virtual std::string name() const = 0;
  virtual std::string details() const = 0;
  /// Whether the host can read this device's memory as it is.
  virtual bool shares_host_memory() const = 0;
  /// Rejects a sub-volume that the device cannot take in any memory.
  virtual DeviceRoom room_for(const kernel::Domain& domain, int bin_stride) const = 0;

  /// Filled with zeros.
  virtual void* allocate(std::size_t bytes) = 0;
  virtual void release(void* memory, std::size_t bytes) noexcept = 0;
  virtual void upload(void* to, const void* from, std::size_t bytes) = 0;
  virtual void download(void* to, const void* from, std::size_t bytes) = 0;
  /// Within the device's memory.
  virtual void copy(void* to, const void* from, std::size_t bytes) = 0;
  virtual void clear(void* memory, std::size_t bytes) = 0;
  /// Returns when all work is done, so that MPI may use the device's memory.
  virtual void wait() = 0;

  /// Calls the kernel for each cell of the box, in any order.
  virtual void run(const Box& box, const GridKernel& kernel) = 0;

  /// Solves the owned cells, and sums over them. `relit` promises that the step and the background
  /// are those of the last call, and that all flux is in that box. Cells that were dark then and
  /// are dark now would get the same solution, and may be left alone.
  virtual GasTally solve(const kernel::ChemistryTask& task, const std::optional<Box>& relit) = 0;

  virtual void sweep(const kernel::SweepRound& round) = 0;

  // A pass of rays is begin_pass, then add_rays and advance until no ray is queued, then end_pass.

  virtual RayBudget ray_budget(const kernel::Domain& domain) const = 0;
  virtual void begin_pass(const kernel::TraceParams& params) = 0;
  virtual void add_rays(DeviceSpan<const float> records) = 0;
  /// Moves the queued rays on by some way.
  virtual void advance() = 0;
  /// The rays that left by a face since the last `forget_leaving`.
  virtual DeviceSpan<const float> leaving(int face) = 0;
  virtual void forget_leaving() = 0;
  virtual std::size_t queued() const = 0;
  virtual RayTally end_pass() = 0;
};

}  // namespace arc
