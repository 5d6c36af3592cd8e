#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "cuda_stand_in/machine/program.hpp"

namespace arc::stand_in {

/// The threads of a launch: a grid of blocks, each along x, y and z.
struct Grid {
  std::array<std::uint32_t, 3> blocks{1, 1, 1};
  std::array<std::uint32_t, 3> block_size{1, 1, 1};

  std::uint64_t block_count() const { return std::uint64_t{blocks[0]} * blocks[1] * blocks[2]; }
  std::uint64_t threads_per_block() const {
    return std::uint64_t{block_size[0]} * block_size[1] * block_size[2];
  }
};

/// Throws an Error if a GPU would refuse this launch.
void check_launch_limits(const Function& kernel, const Grid& grid);

/// Runs each thread to its end, and returns how many instructions that took. `arguments` points to
/// the value of each parameter. A fault throws an Error that names the thread and the instruction.
std::uint64_t run_grid(const Program& program, const Grid& grid, std::span<void* const> arguments,
                       DeviceMemory& memory);

}  // namespace arc::stand_in
