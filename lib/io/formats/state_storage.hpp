#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace arc {

/// All that a state file can hold under /fields.
inline constexpr std::array<std::string_view, 10> state_field_names{
    "n_H",         "x_HI",           "x_HII",           "x_HeII",   "x_HeIII",
    "temperature", "temperature_HI", "temperature_HII", "gamma_HI", "absorber_opacity"};

/// Which fields a state file stores, and how.
struct StateStorage {
  std::vector<std::string> fields;  ///< empty: all
  bool is_compressed = false;
  int significant_digits = 0;  ///< 0: not rounded

  bool stores(std::string_view field) const;
  /// Of one stored field, about; for an estimate of disk space that errs on the high side.
  double bytes_per_value() const;
};

/// The bits after the leading one that keep a relative error under 0.5 x 10^-digits.
int bits_for_digits(int digits);

/// Rounds to the nearest number with that many bits, ties to even. The other bits are then zero,
/// which is what compresses. Order is kept, and so are 0 and 1: a fraction stays a fraction.
void round_to_digits(std::span<float> values, int digits);

}  // namespace arc
