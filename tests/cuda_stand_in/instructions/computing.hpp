#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

#include "cuda_stand_in/instructions/meaning.hpp"

// Turns a plain function of values into an instruction: `computing([](T a, T b) { return a + b; })`
// reads operands 1 and 2, writes operand 0, and honours .ftz and .sat.
namespace arc::stand_in {

/// A subnormal number becomes a zero of the same sign.
inline float flushed(float value) {
  return std::abs(value) < std::numeric_limits<float>::min() ? std::copysign(0.0F, value) : value;
}

template <class T>
T input_of(const Instruction& self, const Thread& thread, std::size_t operand) {
  const T value = thread.get<T>(self.slots[operand]);
  if constexpr (std::is_same_v<T, float>) return self.flushes ? flushed(value) : value;
  return value;
}

template <class T>
T as_result(const Instruction& self, T value) {
  if constexpr (std::is_same_v<T, float>) {
    if (self.flushes) value = flushed(value);
  }
  if constexpr (std::is_floating_point_v<T>) {
    if (self.saturates) value = value > 0 ? std::min<T>(value, 1) : 0;  // NaN gives 0
  }
  return value;
}

template <class Function, class... Inputs>
const Instruction* compute(const Instruction& self, Thread& thread) {
  const auto result = [&]<std::size_t... i>(std::index_sequence<i...>) {
    return Function{}(input_of<Inputs>(self, thread, i + 1)...);
  }
  (std::index_sequence_for<Inputs...>{});
  thread.set(self.slots[0], as_result(self, result));
  return self.next();
}

template <class Function, class Result, class... Inputs>
Meaning computing_with(Result (Function::*)(Inputs...) const) {
  return {{compute<Function, Inputs...>}, 1 + sizeof...(Inputs)};
}

template <class Function>
Meaning computing(Function /*function*/) {
  return computing_with(&Function::operator());
}

/// Calls choose(T{}) with the C++ type of an integer or bit type.
template <class Choose>
Meaning with_integer_type(Type type, const Choose& choose) {
  const bool sign = type.is_signed();
  if (type.is_floating()) return {};
  if (type.width == 8) return sign ? choose(std::int8_t{}) : choose(std::uint8_t{});
  if (type.width == 16) return sign ? choose(std::int16_t{}) : choose(std::uint16_t{});
  if (type.width == 32) return sign ? choose(std::int32_t{}) : choose(std::uint32_t{});
  if (type.width == 64) return sign ? choose(std::int64_t{}) : choose(std::uint64_t{});
  return {};
}

template <class Choose>
Meaning with_type(Type type, const Choose& choose) {
  if (!type.is_floating()) return with_integer_type(type, choose);
  return type.width == 32 ? choose(float{}) : choose(double{});
}

/// Takes .ftz, .sat and a rounding mode (.rn, .rz, .rm or .rp) from the opcode.
Meaning with_floating_modifiers(Meaning meaning, Opcode& opcode);

}  // namespace arc::stand_in
