#include "cuda_stand_in/machine/grid.hpp"

#include <atomic>
#include <cfenv>
#include <cstring>
#include <string>

#include "core/errors.hpp"

namespace arc::stand_in {
namespace {

using Extent = std::array<std::uint32_t, 3>;

void check_extent(const char* what, const Extent& extent, const Extent& limit) {
  for (int axis = 0; axis < 3; ++axis) {
    if (extent[axis] >= 1 && extent[axis] <= limit[axis]) continue;
    fail("a {} of {} along {} is not from 1 to {}", what, extent[axis], "xyz"[axis], limit[axis]);
  }
}

/// Sets three special registers to the place of element `number` in a box.
void set_index(Thread& thread, Slot first, std::uint64_t number, const Extent& extent) {
  for (Slot axis = 0; axis < 3; ++axis) {
    thread.set(first + axis, number % extent[axis]);
    number /= extent[axis];
  }
}

Thread make_thread(const Program& program, const Grid& grid, std::span<void* const> arguments,
                   DeviceMemory& memory) {
  Thread thread{program.registers, LocalMemory(program.local_sizes), memory};
  for (Slot axis = 0; axis < 3; ++axis) {
    thread.set(special::block_size + axis, grid.block_size[axis]);
    thread.set(special::grid_size + axis, grid.blocks[axis]);
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    std::memcpy(thread.local.bytes_of(i).data(), arguments[i], program.local_sizes[i]);
  }
  return thread;
}

std::uint64_t run_thread(const Program& program, Thread& thread) {
  const Instruction* instruction = program.code.data();
  std::uint64_t count = 0;
  try {
    for (; instruction != nullptr; ++count) instruction = instruction->run(*instruction, thread);
  } catch (const Error& error) {
    const Statement& source = *program.sources[instruction - program.code.data()];
    fail("{}, in thread {} of block {}, at {} on PTX line {}", error.what(),
         thread.registers[special::thread_index], thread.registers[special::block_index],
         source.opcode, source.line);
  }
  return count;
}

/// IEEE 754's defaults in this thread while it lives, whatever its caller has set.
class DefaultArithmetic {
 public:
  DefaultArithmetic() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultArithmetic(const DefaultArithmetic&) = delete;
  ~DefaultArithmetic() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
};

}  // namespace

// The limits are those of the CUDA C++ Programming Guide, "Technical Specifications per Compute
// Capability". Parameters may be larger only with CUDA 12.1 or later.
void check_launch_limits(const Function& kernel, const Grid& grid) {
  check_extent("grid", grid.blocks, {2147483647, 65535, 65535});
  check_extent("block", grid.block_size, {1024, 1024, 64});
  if (grid.threads_per_block() > kernel.most_threads) {
    fail("a block of {} threads is more than this kernel's {}", grid.threads_per_block(),
         kernel.most_threads);
  }
  std::size_t bytes = 0;
  for (const Variable& parameter : kernel.parameters) {
    const std::size_t step = parameter.alignment;
    bytes = (bytes + step - 1) / step * step + parameter.bytes;
  }
  if (bytes > 4096) fail("{} bytes of parameters are more than 4096", bytes);
}

std::uint64_t run_grid(const Program& program, const Grid& grid, std::span<void* const> arguments,
                       DeviceMemory& memory) {
  const std::uint64_t blocks = grid.block_count();
  std::uint64_t instructions = 0;
  std::atomic<bool> has_failed = false;
  std::string fault;
#pragma omp parallel reduction(+ : instructions) if (blocks > 1)
  {
    const DefaultArithmetic arithmetic;
    Thread thread = make_thread(program, grid, arguments, memory);
    // A GPU promises no order. Going backwards shows up a kernel that relies on the CPU's.
#pragma omp for schedule(dynamic)
    for (std::uint64_t turn = 0; turn < blocks; ++turn) {
      set_index(thread, special::block_index, blocks - 1 - turn, grid.blocks);
      try {
        for (std::uint64_t left = grid.threads_per_block(); left > 0 && !has_failed; --left) {
          set_index(thread, special::thread_index, left - 1, grid.block_size);
          instructions += run_thread(program, thread);
        }
      } catch (const Error& error) {
        if (!has_failed.exchange(true)) fault = error.what();
      }
    }
  }
  if (has_failed) throw Error(fault);
  return instructions;
}

}  // namespace arc::stand_in
