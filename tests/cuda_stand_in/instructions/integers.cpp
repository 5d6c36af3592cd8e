#include <algorithm>

#include "core/errors.hpp"
#include "cuda_stand_in/instructions/computing.hpp"

namespace arc::stand_in {
namespace {

/// Unsigned arithmetic wraps around as the device's does, and its low bits are right for any type.
using Wrapping = std::uint64_t;

template <class T>
T high_half_of_product(T a, T b) {
  using Wide = std::conditional_t<std::is_signed_v<T>, __int128_t, __uint128_t>;
  return static_cast<T>(Wide{a} * Wide{b} >> (8 * sizeof(T)));
}

/// A GPU gives some value for a division by zero and goes on, which would hide a mistake.
template <class T>
T quotient(T a, T b) {
  if (b == 0) fail("integer division by zero");
  if (std::is_signed_v<T> && b == T(-1)) return T(0 - Wrapping(a));  // which may overflow
  return a / b;
}

template <class T>
Meaning product(Opcode& opcode) {
  if (opcode.take("lo")) return computing([](T a, T b) { return T(Wrapping(a) * Wrapping(b)); });
  if (opcode.take("hi")) return computing([](T a, T b) { return high_half_of_product(a, b); });
  if (opcode.take("wide")) return computing([](T a, T b) { return Wrapping(a) * Wrapping(b); });
  return {};
}

template <class T>
Meaning product_and_sum(Opcode& opcode) {
  if (opcode.take("lo")) {
    return computing([](T a, T b, T c) { return T(Wrapping(a) * Wrapping(b) + Wrapping(c)); });
  }
  if (opcode.take("wide")) {
    return computing([](T a, T b, Wrapping c) { return Wrapping(a) * Wrapping(b) + c; });
  }
  return {};
}

template <class T>
Meaning integer_arithmetic(Opcode& opcode) {
  if (opcode.is("add")) return computing([](T a, T b) { return T(Wrapping(a) + Wrapping(b)); });
  if (opcode.is("sub")) return computing([](T a, T b) { return T(Wrapping(a) - Wrapping(b)); });
  if (opcode.is("mul")) return product<T>(opcode);
  if (opcode.is("mad")) return product_and_sum<T>(opcode);
  if (opcode.is("div")) return computing([](T a, T b) { return quotient(a, b); });
  if (opcode.is("rem")) {
    return computing([](T a, T b) { return T(Wrapping(a) - Wrapping(quotient(a, b)) * b); });
  }
  if (opcode.is("neg")) return computing([](T a) { return T(0 - Wrapping(a)); });
  if (opcode.is("abs")) return computing([](T a) { return a > 0 ? a : T(0 - Wrapping(a)); });
  if (opcode.is("min")) return computing([](T a, T b) { return std::min(a, b); });
  if (opcode.is("max")) return computing([](T a, T b) { return std::max(a, b); });
  return {};
}

}  // namespace

Meaning integer_meaning(Opcode& opcode) {
  return with_integer_type(opcode.types()[0],
                           [&]<class T>(T) { return integer_arithmetic<T>(opcode); });
}

}  // namespace arc::stand_in
