#include <cmath>
#include <limits>

#include "cuda_stand_in/instructions/computing.hpp"

namespace arc::stand_in {
namespace {

/// A whole number as a `To`. What an integer type cannot hold is clamped to its range.
template <class To, class From>
To from_whole_number(From whole) {
  if constexpr (std::is_integral_v<To>) {
    using Limits = std::numeric_limits<To>;
    if (std::isnan(whole)) {
      const bool gives_zero = sizeof(From) < 8 && sizeof(To) < 8;
      return gives_zero ? 0 : To(std::uint64_t{1} << (8 * sizeof(To) - 1));
    }
    if (whole <= static_cast<From>(Limits::min())) return Limits::min();
    if (whole >= static_cast<From>(Limits::max())) return Limits::max();
  }
  return static_cast<To>(whole);
}

template <class To, class From>
Meaning rounding_to_whole_number(Opcode& opcode) {
  if (opcode.take("rni")) {
    return computing([](From a) { return from_whole_number<To>(std::nearbyint(a)); });
  }
  if (opcode.take("rzi")) {
    return computing([](From a) { return from_whole_number<To>(std::trunc(a)); });
  }
  if (opcode.take("rmi")) {
    return computing([](From a) { return from_whole_number<To>(std::floor(a)); });
  }
  if (opcode.take("rpi")) {
    return computing([](From a) { return from_whole_number<To>(std::ceil(a)); });
  }
  return {};
}

template <class To, class From>
Meaning conversion(Opcode& opcode) {
  if constexpr (std::is_floating_point_v<From>) {
    const Meaning whole = rounding_to_whole_number<To, From>(opcode);
    if (whole || std::is_integral_v<To>) return with_floating_modifiers(whole, opcode);
  }
  const Meaning cast = computing([](From a) { return static_cast<To>(+a); });
  return std::is_floating_point_v<To> ? with_floating_modifiers(cast, opcode) : cast;
}

template <class To>
Meaning conversion_to(Opcode& opcode) {
  return with_type(opcode.types()[1],
                   [&]<class From>(From) { return conversion<To, From>(opcode); });
}

}  // namespace

Meaning conversion_meaning(Opcode& opcode) {
  return with_type(opcode.types()[0], [&]<class To>(To) { return conversion_to<To>(opcode); });
}

}  // namespace arc::stand_in
