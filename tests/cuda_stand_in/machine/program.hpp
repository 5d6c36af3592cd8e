#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "cuda_stand_in/machine/thread.hpp"
#include "cuda_stand_in/ptx/syntax.hpp"

namespace arc::stand_in {

/// The first registers, three of each: x, y and z.
namespace special {
enum : Slot { thread_index = 0, block_size = 3, block_index = 6, grid_size = 9, count = 12 };
}

/// A kernel and the functions that it calls, ready to run. No function may call itself, so each has
/// one fixed set of registers and variables.
struct Program {
  std::vector<Instruction> code;
  std::vector<const Statement*> sources;  ///< of each instruction; null if it has none
  std::vector<std::uint64_t> registers;   ///< at the start
  std::vector<std::size_t> local_sizes;   ///< the kernel's parameters come first
};

/// The addresses of a module's global and constant variables.
using Symbols = std::map<std::string_view, Address>;

Symbols place_variables(const Module& module, DeviceMemory& memory);

/// Throws an Error that names any instruction or name that is not known.
Program decode(const Module& module, const Symbols& symbols, std::string_view kernel);

}  // namespace arc::stand_in
