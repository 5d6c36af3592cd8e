#include "cuda_stand_in/instructions/meaning.hpp"

#include <algorithm>

#include "core/errors.hpp"

namespace arc::stand_in {
namespace {

Meaning ask_families(Opcode& opcode, const std::vector<Operand>& operands) {
  if (opcode.is("cvt")) return opcode.types().size() == 2 ? conversion_meaning(opcode) : Meaning{};
  if (opcode.types().size() != 1) return {};
  if (opcode.is("ld") || opcode.is("st") || opcode.is("atom") || opcode.is("red") ||
      opcode.is("cvta")) {
    return memory_meaning(opcode);
  }
  if (opcode.is("mov") || opcode.is("selp")) return move_meaning(opcode, operands);
  if (opcode.is("setp")) return comparison_meaning(opcode);
  if (opcode.types()[0].is_floating()) return floating_meaning(opcode);
  if (const Meaning meaning = bit_meaning(opcode)) return meaning;
  return integer_meaning(opcode);
}

}  // namespace

Instruction meaning_of(const Statement& statement) {
  Opcode opcode(statement.opcode);
  const Meaning meaning = ask_families(opcode, statement.operands);
  if (!meaning || !opcode.is_used_up()) {
    fail(
        "the stand-in does not know the instruction {}; add it to tests/cuda_stand_in/instructions",
        statement.opcode);
  }
  std::size_t count = 0;
  for (const Operand& operand : statement.operands) {
    count += std::max<std::size_t>(operand.items.size(), 1);
  }
  if (count != meaning.operand_count) {
    fail("the stand-in knows {} with {} operands, not {}", statement.opcode, meaning.operand_count,
         count);
  }
  return meaning.instruction;
}

}  // namespace arc::stand_in
