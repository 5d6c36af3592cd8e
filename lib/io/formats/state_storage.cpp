#include "io/formats/state_storage.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace arc {
namespace {

constexpr int mantissa_bits = 23;

}  // namespace

bool StateStorage::stores(std::string_view field) const {
  return fields.empty() || std::ranges::find(fields, field) != fields.end();
}

double StateStorage::bytes_per_value() const {
  if (!is_compressed) return sizeof(float);
  // The mantissa's bits are all but random. The sign and the exponent shrink to a few.
  constexpr int exponent_bits = 4;
  const int bits = significant_digits > 0 ? bits_for_digits(significant_digits) : mantissa_bits;
  return (bits + exponent_bits) / 8.0;
}

int bits_for_digits(int digits) {
  return std::min(static_cast<int>(std::ceil(digits * std::log2(10.0))), mantissa_bits);
}

void round_to_digits(std::span<float> values, int digits) {
  const auto dropped = static_cast<unsigned>(mantissa_bits - bits_for_digits(digits));
  if (dropped == 0) return;
  const std::uint32_t low = (std::uint32_t{1} << dropped) - 1;
#pragma omp parallel for
  for (float& value : values) {
    const auto bits = std::bit_cast<std::uint32_t>(value);
    const auto rounded = std::bit_cast<float>((bits + low / 2 + ((bits >> dropped) & 1U)) & ~low);
    if (std::isnormal(value) && std::isfinite(rounded)) value = rounded;
  }
}

}  // namespace arc
