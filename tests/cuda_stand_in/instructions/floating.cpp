#include <cfenv>
#include <cmath>

#include "cuda_stand_in/instructions/computing.hpp"

namespace arc::stand_in {
namespace {

template <int mode>
const Instruction* run_with_rounding(const Instruction& self, Thread& thread) {
  std::fesetround(mode);
  const Instruction* next = self.rounded(self, thread);
  std::fesetround(FE_TONEAREST);
  return next;
}

// A NaN loses to a number, and -0 is less than +0.

template <class T>
T smaller_of(T a, T b) {
  return std::isnan(b) || a < b || (a == b && std::signbit(a)) ? a : b;
}

template <class T>
T larger_of(T a, T b) {
  return std::isnan(b) || a > b || (a == b && !std::signbit(a)) ? a : b;
}

/// IEEE 754 fixes these results to the bit, but for which NaN they give.
template <class T>
Meaning exact_arithmetic(const Opcode& opcode) {
  if (opcode.is("add")) return computing([](T a, T b) { return a + b; });
  if (opcode.is("sub")) return computing([](T a, T b) { return a - b; });
  if (opcode.is("mul")) return computing([](T a, T b) { return a * b; });
  if (opcode.is("div")) return computing([](T a, T b) { return a / b; });
  if (opcode.is("fma")) return computing([](T a, T b, T c) { return std::fma(a, b, c); });
  if (opcode.is("rcp")) return computing([](T a) { return 1 / a; });
  if (opcode.is("sqrt")) return computing([](T a) { return std::sqrt(a); });
  if (opcode.is("abs")) return computing([](T a) { return std::abs(a); });
  if (opcode.is("neg")) return computing([](T a) { return -a; });
  if (opcode.is("min")) return computing([](T a, T b) { return smaller_of(a, b); });
  if (opcode.is("max")) return computing([](T a, T b) { return larger_of(a, b); });
  if (opcode.is("copysign")) return computing([](T sign, T a) { return std::copysign(a, sign); });
  return {};
}

/// The ISA only bounds the error of these, so a GPU's last bits may differ. CUDA's exp, log and pow
/// start from them.
template <class T>
Meaning approximation(const Opcode& opcode) {
  if (opcode.is("ex2")) return computing([](T a) { return std::exp2(a); });
  if (opcode.is("lg2")) return computing([](T a) { return std::log2(a); });
  if (opcode.is("rsqrt")) return computing([](T a) { return 1 / std::sqrt(a); });
  if (opcode.is("rcp") || opcode.is("sqrt") || opcode.is("div")) return exact_arithmetic<T>(opcode);
  return {};
}

template <class T>
Meaning floating_arithmetic(Opcode& opcode) {
  return opcode.take("approx") ? approximation<T>(opcode) : exact_arithmetic<T>(opcode);
}

}  // namespace

Meaning with_floating_modifiers(Meaning meaning, Opcode& opcode) {
  if (!meaning) return meaning;
  Instruction& instruction = meaning.instruction;
  instruction.flushes = opcode.take("ftz");
  instruction.saturates = opcode.take("sat");
  instruction.rounded = instruction.run;
  opcode.take("rn");
  if (opcode.take("rz")) instruction.run = run_with_rounding<FE_TOWARDZERO>;
  if (opcode.take("rm")) instruction.run = run_with_rounding<FE_DOWNWARD>;
  if (opcode.take("rp")) instruction.run = run_with_rounding<FE_UPWARD>;
  return meaning;
}

Meaning floating_meaning(Opcode& opcode) {
  const bool is_float = opcode.types()[0].width == 32;
  return with_floating_modifiers(
      is_float ? floating_arithmetic<float>(opcode) : floating_arithmetic<double>(opcode), opcode);
}

}  // namespace arc::stand_in
