#include <fmt/format.h>

#include <algorithm>

#include "reduce/length_unit.hpp"
#include "reduce/light_cone/light_cone_map.hpp"
#include "report/plotting/panel.hpp"
#include "report/report.hpp"

namespace arc {
namespace {

/// Marks round redshifts on an axis that counts the map's columns.
std::vector<std::pair<double, std::string>> redshift_ticks(const std::vector<double>& redshifts) {
  const double span = redshifts.back() - redshifts.front();
  double step = std::pow(10.0, std::floor(std::log10(std::max(span, 1e-6) / 2)));
  if (span / step > 10) step *= 2;
  std::vector<std::pair<double, std::string>> ticks;
  for (auto n = std::lround(std::ceil(redshifts.front() / step)); n * step <= redshifts.back();
       ++n) {
    const auto column = std::lower_bound(redshifts.begin(), redshifts.end(), n * step);
    ticks.emplace_back(column - redshifts.begin() + 0.5, fmt::format("{:g}", n * step));
  }
  return ticks;
}

}  // namespace

Figure light_cone_figure(const ReducedRun& reduced) {
  const LightConeMap& cone = reduced.cone_map;
  Figure figure{Figure::Section::statistics,
                "light_cone",
                "The 21-cm signal along a line of sight through the repeated box, interpolated in "
                "time between the outputs.",
                {},
                Figure::full_width,
                290};
  if (cone.stretch > 1) {
    figure.caption += fmt::format(
        " The box is so small that its structure is drawn {:.3g} times too long; light_cone.h5 is "
        "not stretched.",
        cone.stretch);
  }
  // The few brightest cells would take up most of the colour bar.
  const double bright = quantile(cone.brightness, 0.99);

  const LengthUnit unit(reduced.run());
  Panel panel({"Redshift", 0, 0, static_cast<double>(cone.brightness.width)},
              {"x (" + unit.label + ")", 0, 0, unit.box});
  panel.image(cone.brightness, {"δT_b (mK)", 0, 0, bright}, Palette::inferno);
  panel.x_ticks = redshift_ticks(cone.redshifts);
  panel.edges = Edges{0.052, 0.9, 0.23, 0.94};
  panel.colour_bar_edges = Edges{0.912, 0.926, 0.23, 0.94};
  figure.grid = PanelGrid{{panel}};
  return figure;
}

}  // namespace arc
