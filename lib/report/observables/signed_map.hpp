#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "report/figure.hpp"

namespace arc {

/// Draws a square map, `side` across, whose colours are white at zero. The colour bar leaves out
/// the most extreme pixels.
inline void draw_signed_map(Figure& figure, const Map& map, const std::string& unit, double side,
                            const std::string& quantity) {
  const double reach =
      std::max({std::abs(quantile(map, 0.005)), std::abs(quantile(map, 0.995)), 1e-9});
  Panel panel({"x (" + unit + ")", 0, 0, side}, {"y (" + unit + ")", 0, 0, side});
  panel.image(map, {quantity, 0, -reach, reach}, Palette::diverging);
  panel.is_square = true;
  figure.grid = PanelGrid{{panel}};
}

}  // namespace arc
