#include "report/plotting/axis.hpp"

#include <algorithm>

namespace arc {

void Axis::include(std::span<const double> values) {
  for (const double value : values) {
    if (!can_show(value)) continue;
    least = std::min(least, value);
    most = std::max(most, value);
  }
}

std::pair<double, double> Axis::range() const {
  double from = least <= most ? least : dex > 0 ? 1 : 0;
  double to = least <= most ? most : 1;
  if (dex > 0) {
    if (to < 1.3 * from) {
      from /= 2;
      to *= 2;
    }
    to = std::pow(10.0, std::ceil(std::log10(to) - 1e-6));
    from = std::clamp(std::pow(10.0, std::floor(std::log10(from) + 1e-6)),
                      to * std::pow(10.0, -dex), to / 10);
  } else {
    if (!std::isnan(low)) from = low;
    const double margin = 0.05 * std::max(to - from, 1e-3 * std::abs(to));
    from -= margin;
    to += margin;
  }
  if (!std::isnan(low)) from = low;
  if (!std::isnan(high)) to = high;
  if (!(to > from)) to = dex > 0 ? 10 * from : from + 1;
  return {from, to};
}

}  // namespace arc
