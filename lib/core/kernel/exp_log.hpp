#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "core/kernel/host_device.hpp"

// exp and ln of one float or double, to a few units of the last place. They use only exactly
// rounded operations, since a GPU's library and the host's differ in their last bits.
namespace arc::kernel {

template <class T>
struct FloatBits {
  using Whole = std::conditional_t<sizeof(T) == 4, std::int32_t, std::int64_t>;
  static constexpr int mantissa = std::numeric_limits<T>::digits - 1;
  static constexpr int bias = std::numeric_limits<T>::max_exponent - 1;
  // ln 2 in two parts, the first so short that its multiples are exact.
  static constexpr T ln2_high = 0.693359375;
  static constexpr T ln2_low = static_cast<T>(-2.12194440054690583e-4);

  ARC_HD static T two_to_the(int n) { return std::bit_cast<T>(Whole{n + bias} << mantissa); }
  ARC_HD static int exponent(T x) {
    return static_cast<int>(std::bit_cast<Whole>(x) >> mantissa) - bias;
  }
};

/// 1 + x / first (1 + x / (first + 1) (...)), up to `last`.
template <int first, int last, class T>
ARC_HD T exponential_series(T x) {
  if constexpr (first > last) {
    return 1;
  } else {
    return 1 + x * (T{1} / first) * exponential_series<first + 1, last>(x);
  }
}

/// 1 / first + y / (first + 2) + ..., up to `last`.
template <int first, int last, class T>
ARC_HD T atanh_series(T y) {
  if constexpr (first > last) {
    return 0;
  } else {
    return T{1} / first + y * atanh_series<first + 2, last>(y);
  }
}

/// 0 where it would not be a normal number. It must not overflow.
template <class T>
ARC_HD T exponential(T x) {
  using Bits = FloatBits<T>;
  const T doublings = x * static_cast<T>(1.4426950408889634);
  if (!(doublings > 2 - Bits::bias)) return 0;
  const int n = static_cast<int>(doublings + (doublings < 0 ? T{-0.5} : T{0.5}));
  const T rest = x - static_cast<T>(n) * Bits::ln2_high - static_cast<T>(n) * Bits::ln2_low;
  return Bits::two_to_the(n) * exponential_series < 1, sizeof(T) == 4 ? 7 : 13 > (rest);
}

/// 1 - exp(-x) for x >= 0.
ARC_HD double one_minus_exp_minus(double x) {
  return x < 0.3 ? x * exponential_series<2, 13>(-x) : 1 - exponential(-x);
}

/// For a normal, positive x that is not within a factor 4 of overflowing.
template <class T>
ARC_HD T natural_log(T x) {
  using Bits = FloatBits<T>;
  const int n = Bits::exponent(x * static_cast<T>(1.4142135623730951));
  const T m = x * Bits::two_to_the(-n);
  const T s = (m - 1) / (m + 1);
  const T log_m = 2 * s * atanh_series < 1, sizeof(T) == 4 ? 9 : 21 > (s * s);
  return static_cast<T>(n) * Bits::ln2_high + (static_cast<T>(n) * Bits::ln2_low + log_m);
}

template <class T>
ARC_HD T lesser(T a, T b) {
  return b < a ? b : a;
}

template <class T>
ARC_HD T greater(T a, T b) {
  return a < b ? b : a;
}

template <class T>
ARC_HD T held_between(T x, T low, T high) {
  return lesser(greater(x, low), high);
}

}  // namespace arc::kernel
