#include "cuda_stand_in/instructions/computing.hpp"

namespace arc::stand_in {
namespace {

using Bits = std::uint64_t;

/// `mov {low, high}, whole`
template <class Half>
const Instruction* unpack(const Instruction& self, Thread& thread) {
  const auto whole = thread.get<Bits>(self.slots[2]);
  thread.set(self.slots[0], Half(whole));
  thread.set(self.slots[1], Half(whole >> (8 * sizeof(Half))));
  return self.next();
}

template <class Half>
Meaning move_of_halves(bool packs) {
  if (!packs) return {{unpack<Half>}, 3};
  return computing([](Half low, Half high) { return Bits{high} << (8 * sizeof(Half)) | low; });
}

}  // namespace

Meaning move_meaning(Opcode& opcode, const std::vector<Operand>& operands) {
  if (opcode.is("selp")) {
    return computing([](Bits a, Bits b, bool first) { return first ? a : b; });
  }
  if (operands.size() != 2) return {};
  const bool packs = operands[1].kind == Operand::Kind::list;
  if (!packs && operands[0].kind != Operand::Kind::list) return computing([](Bits a) { return a; });
  if (opcode.types()[0].width == 64) return move_of_halves<std::uint32_t>(packs);
  if (opcode.types()[0].width == 32) return move_of_halves<std::uint16_t>(packs);
  return {};
}

}  // namespace arc::stand_in
