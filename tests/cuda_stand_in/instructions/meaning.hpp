#pragma once

#include "cuda_stand_in/machine/thread.hpp"
#include "cuda_stand_in/ptx/opcode.hpp"
#include "cuda_stand_in/ptx/syntax.hpp"

// What each instruction does, after NVIDIA's "Parallel Thread Execution ISA", version 9.0.
namespace arc::stand_in {

/// The instruction without its operands. Throws an Error that names an unknown one.
Instruction meaning_of(const Statement& statement);

/// No handler means that the instruction is not known.
struct Meaning {
  Instruction instruction;
  std::size_t operand_count = 0;  ///< each element of a vector counts

  explicit operator bool() const { return instruction.run != nullptr; }
};

// Each family takes from the opcode the modifiers that it honours.
Meaning integer_meaning(Opcode& opcode);
Meaning bit_meaning(Opcode& opcode);
Meaning floating_meaning(Opcode& opcode);
Meaning comparison_meaning(Opcode& opcode);
Meaning conversion_meaning(Opcode& opcode);
Meaning move_meaning(Opcode& opcode, const std::vector<Operand>& operands);
Meaning memory_meaning(Opcode& opcode);

}  // namespace arc::stand_in
