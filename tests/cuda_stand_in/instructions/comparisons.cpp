#include <cmath>

#include "cuda_stand_in/instructions/computing.hpp"

namespace arc::stand_in {
namespace {

/// False if either is NaN.
template <class T>
Meaning ordered_comparison(Opcode& opcode) {
  if (opcode.take("eq")) return computing([](T a, T b) { return a == b; });
  if (opcode.take("ne")) return computing([](T a, T b) { return a < b || a > b; });
  if (opcode.take("lt")) return computing([](T a, T b) { return a < b; });
  if (opcode.take("le")) return computing([](T a, T b) { return a <= b; });
  if (opcode.take("gt")) return computing([](T a, T b) { return a > b; });
  if (opcode.take("ge")) return computing([](T a, T b) { return a >= b; });
  return {};
}

/// Those that end in u are true if either is NaN.
template <class T>
Meaning floating_comparison(Opcode& opcode) {
  if (opcode.take("equ")) return computing([](T a, T b) { return !(a < b || a > b); });
  if (opcode.take("neu")) return computing([](T a, T b) { return a != b; });
  if (opcode.take("ltu")) return computing([](T a, T b) { return !(a >= b); });
  if (opcode.take("leu")) return computing([](T a, T b) { return !(a > b); });
  if (opcode.take("gtu")) return computing([](T a, T b) { return !(a <= b); });
  if (opcode.take("geu")) return computing([](T a, T b) { return !(a < b); });
  if (opcode.take("nan")) return computing([](T a, T b) { return std::isunordered(a, b); });
  if (opcode.take("num")) return computing([](T a, T b) { return !std::isunordered(a, b); });
  return ordered_comparison<T>(opcode);
}

}  // namespace

Meaning comparison_meaning(Opcode& opcode) {
  return with_type(opcode.types()[0], [&]<class T>(T) {
    if constexpr (std::is_floating_point_v<T>) {
      return with_floating_modifiers(floating_comparison<T>(opcode), opcode);
    } else {
      return ordered_comparison<T>(opcode);
    }
  });
}

}  // namespace arc::stand_in
