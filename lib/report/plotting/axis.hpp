#pragma once

#include <cmath>
#include <span>
#include <string>
#include <utility>

namespace arc {

struct Axis {
  Axis(std::string text, int decades = 0, double from = NAN, double to = NAN)
      : label(std::move(text)), dex(decades), low(from), high(to) {}

  std::string label;  ///< with _ and ^ before a letter or {a group}; never a user's
  /// 0 for a linear axis; else logarithmic, over at most this many powers of ten.
  int dex;
  double low;  ///< NaN follows the data
  double high;

  /// False for a value that is not finite or, on a logarithmic axis, not positive.
  bool can_show(double value) const { return std::isfinite(value) && (dex == 0 || value > 0); }
  /// Makes room for these values.
  void include(std::span<const double> values);
  /// A range that can always be drawn.
  std::pair<double, double> range() const;

  double least = INFINITY;  ///< of the values included
  double most = -INFINITY;
};

}  // namespace arc
