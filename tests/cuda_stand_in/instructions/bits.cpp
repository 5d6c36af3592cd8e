#include <algorithm>
#include <bit>

#include "cuda_stand_in/instructions/computing.hpp"

namespace arc::stand_in {
namespace {

using Word = std::uint32_t;

template <class T>
constexpr Word width_of = 8 * sizeof(T);

// A shift by more than the width is a shift by the width.

template <class T>
T shifted_left(T a, Word count) {
  return count >= width_of<T> ? 0 : T(std::uint64_t(a) << count);
}

template <class T>
T shifted_right(T a, Word count) {
  if (count < width_of<T>) return T(a >> count);
  return std::is_signed_v<T> ? T(a >> (width_of<T> - 1)) : 0;
}

/// `length` bits of `a` from `first` on, extended by their sign if T has one.
template <class T>
T extracted_field(T a, Word first, Word length) {
  if (length == 0) return 0;
  const Word unused = width_of<T> - std::min(length, width_of<T>);
  return shifted_right(shifted_left(shifted_right(a, first), unused), unused);
}

template <class T>
T with_field(T field, T into, Word first, Word length) {
  const T mask = shifted_left(T(~shifted_left(T(-1), length)), first);
  return T((into & ~mask) | (shifted_left(field, first) & mask));
}

/// Each 4 bits of `choice` pick one of the 8 bytes of high:low. The fourth asks for its sign alone.
Word permuted_bytes(Word low, Word high, Word choice) {
  const std::uint64_t bytes = std::uint64_t{high} << 32U | low;
  Word result = 0;
  for (Word i = 0; i < 4; ++i, choice >>= 4U) {
    Word byte = bytes >> (8 * (choice & 7U)) & 0xFFU;
    if ((choice & 8U) != 0) byte = byte >= 0x80 ? 0xFF : 0;
    result |= byte << (8 * i);
  }
  return result;
}

/// Shifts the 64 bits high:low, and keeps the half that they move toward.
Meaning funnel_shift(Opcode& opcode) {
  if (!opcode.take("wrap")) return {};
  if (opcode.take("l")) {
    return computing([](Word low, Word high, Word count) {
      return Word((std::uint64_t{high} << 32U | low) << (count % 32) >> 32U);
    });
  }
  if (!opcode.take("r")) return {};
  return computing([](Word low, Word high, Word count) {
    return Word((std::uint64_t{high} << 32U | low) >> (count % 32));
  });
}

template <class T>
Meaning logic(const Opcode& opcode) {
  if (opcode.is("and")) return computing([](T a, T b) { return T(a & b); });
  if (opcode.is("or")) return computing([](T a, T b) { return T(a | b); });
  if (opcode.is("xor")) return computing([](T a, T b) { return T(a ^ b); });
  return {};
}

template <class T>
Meaning bit_operation(Opcode& opcode) {
  using Unsigned = std::make_unsigned_t<T>;
  if (opcode.is("not")) return computing([](T a) { return T(~a); });
  if (opcode.is("shl")) return computing([](T a, Word count) { return shifted_left(a, count); });
  if (opcode.is("shr")) return computing([](T a, Word count) { return shifted_right(a, count); });
  if (opcode.is("clz")) return computing([](Unsigned a) { return std::countl_zero(a); });
  if (opcode.is("popc")) return computing([](Unsigned a) { return std::popcount(a); });
  if (opcode.is("bfe")) {
    return computing([](T a, std::uint8_t first, std::uint8_t length) {
      return extracted_field(a, first, length);
    });
  }
  if (opcode.is("bfi")) {
    return computing([](T field, T into, std::uint8_t first, std::uint8_t length) {
      return with_field(field, into, first, length);
    });
  }
  return logic<T>(opcode);
}

}  // namespace

Meaning bit_meaning(Opcode& opcode) {
  const Type type = opcode.types()[0];
  if (type.kind == Type::Kind::predicate) {
    return opcode.is("not") ? computing([](bool a) { return !a; }) : logic<bool>(opcode);
  }
  if (opcode.is("shf")) return funnel_shift(opcode);
  if (opcode.is("prmt")) {
    return computing([](Word a, Word b, Word choice) { return permuted_bytes(a, b, choice); });
  }
  return with_integer_type(type, [&]<class T>(T) { return bit_operation<T>(opcode); });
}

}  // namespace arc::stand_in
