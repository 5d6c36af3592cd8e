#include <fmt/format.h>

#include <array>

#include "report/observables/signed_map.hpp"
#include "report/observations.hpp"
#include "report/report.hpp"

namespace arc {

std::vector<Figure> ksz_figures(const ReducedRun& reduced) {
  const auto found = reduced.tables.find("ksz_power");
  if (found == reduced.tables.end()) return {};
  const EcsvTable& table = found->second;
  const std::string times =
      fmt::format("from z = {:.3g} to {:.3g}", reduced.outputs.front().redshift,
                  reduced.outputs.back().redshift);
  std::vector<Figure> figures;
  Panel panel({"Multipole ℓ", 4}, {"D_ℓ (µK^2)", 0, 0});
  panel.curve({"With longer flows", distinct_colour(0)}, table["ell"], table["D_ell"]);
  panel.curve({"Flows in the box", distinct_colour(0), 2}, table["ell"], table["D_ell_box"]);
  if (!panel.empty()) {
    const double highest = observed_ksz + observed_ksz_error;
    panel.x.low = std::min(panel.x.least, 3000.0) / 1.2;
    panel.x.high = std::max(panel.x.most, 3000.0) * 1.2;
    panel.y.include(std::array{1.1 * highest});
    panel.layer(Mark::error_bars, {"Observed", "#666666", 1, 1},
                {{3000, observed_ksz, observed_ksz - observed_ksz_error, highest}});
    panel.legend = Legend::above;
    figures.push_back({Figure::Section::observables, "ksz_power",
                       fmt::format("The power of the kinetic SZ effect {}. The point, from {}, "
                                   "includes all later times.",
                                   times, ksz_citation),
                       PanelGrid{{panel}}});
  }
  if (reduced.observed.ksz_map.values.empty()) return figures;
  figures.push_back(
      {Figure::Section::observables, "ksz_map",
       fmt::format("The change of the CMB's temperature by moving electrons {}.", times)});
  draw_signed_map(figures.back(), reduced.observed.ksz_map, "arcmin",
                  60 * reduced.observed.ksz_side, "ΔT (µK)");
  return figures;
}

}  // namespace arc
