#include <fmt/format.h>

#include <array>

#include "reduce/length_unit.hpp"
#include "report/observables/signed_map.hpp"
#include "report/report.hpp"

namespace arc {
namespace {

constexpr double earliest_shown = 25;

Figure global_signal_figure(const EcsvTable& table, double start) {
  Panel panel({"Redshift", 0, table["redshift"].back(), std::max(earliest_shown, start)},
              {"Mean δT_b (mK)"});
  panel.curve({"This run", distinct_colour(0)}, table["redshift"], table["global_signal"]);
  panel.y.include(std::array{-320.0});
  panel.layer(Mark::arrows, {"EDGES", "#666666"}, {{17.2, -280, 0, -35}});
  panel.legend = Legend::bottom_left;
  return {Figure::Section::observables, "global_signal",
          fmt::format("The global 21-cm signal, with the spin temperature. Before z = {:.3g}, star "
                      "formation follows the halo mass function. The arrow points to the disputed "
                      "trough of Bowman et al. 2018, Nature 555, 67: 500 (+500, −200) mK deep at "
                      "78 MHz.",
                      start),
          PanelGrid{{panel}}};
}

Figure spin_temperature_figure(const EcsvTable& table, double start) {
  const std::vector<double>& redshifts = table["redshift"];
  Panel panel({"Redshift", 0, redshifts.back(), std::max(earliest_shown, start)},
              {"Temperature (K)", 5});
  std::vector<double> cmb = redshifts;
  for (double& value : cmb) value = constants::cmb_temperature * (1 + value);
  panel.curve({"Spin", distinct_colour(0)}, redshifts, table["spin_temperature"]);
  panel.curve({"Neutral gas", distinct_colour(1), 2}, redshifts, table["kinetic_temperature"]);
  panel.curve({"CMB", "#666666", 3}, redshifts, cmb);
  panel.legend = Legend::above;
  return {
      Figure::Section::observables, "spin_temperature",
      "Starlight couples the spin temperature to the gas, and X-rays heat the gas. The signal is "
      "in absorption while the spin temperature is below the CMB's.",
      PanelGrid{{panel}}};
}

void add_observed_power(std::vector<Figure>& figures, const ReducedRun& reduced) {
  Panel panel({"k (Mpc^{-1})", 4}, {"Δ^2 of δT_b (mK^2)", 6});
  const std::size_t outputs = reduced.outputs.size();
  for (std::size_t n = 0; n < outputs; n += 1 + outputs / 12) {
    const EcsvTable table = reduced.rows_of("power_spectra", reduced.outputs[n]);
    if (table.find("Delta2_21cm_observed") == nullptr) continue;
    panel.curve({output_label(reduced, reduced.outputs[n]), ordered_colour(1.0 * n / outputs)},
                table["k"], table["Delta2_21cm_observed"]);
  }
  if (panel.empty()) return;
  // HERA's limits at z = 7.9 and 10.4, where k is in h/Mpc.
  const double h = reduced.run().cosmology->h;
  const std::array ks{0.34 * h, 0.36 * h};
  const std::array limits{457.0, 3496.0};
  panel.curve({"HERA", "#666666", 1, 2, Symbol::triangle_down, 1.2}, ks, limits, Mark::points);
  panel.x.low = panel.x.least / 1.2;
  panel.x.high = panel.x.most * 1.2;
  panel.legend = Legend::beside;
  figures.push_back({Figure::Section::observables, "power_21cm_observed",
                     "The power spectrum of the 21-cm signal " + reduced.observed.signal_effects +
                         ". Triangles: upper limits at z = 7.9 (the lower) and 10.4, from the HERA "
                         "Collaboration 2023, arXiv:2210.04912.",
                     PanelGrid{{panel}}});
}

}  // namespace

std::vector<Figure> signal_figures(const ReducedRun& reduced) {
  std::vector<Figure> figures;
  if (const auto found = reduced.tables.find("global_signal"); found != reduced.tables.end()) {
    figures.push_back(global_signal_figure(found->second, reduced.run().start_redshift));
    figures.push_back(spin_temperature_figure(found->second, reduced.run().start_redshift));
  }
  add_observed_power(figures, reduced);
  const LengthUnit unit(reduced.run());
  for (int frame = 0; frame < std::ssize(reduced.observed.signal_maps); ++frame) {
    const RunOutput& output = reduced.outputs[frame];
    Figure& figure = figures.emplace_back(
        Figure{Figure::Section::outputs, fmt::format("signal_{:03}", output.index),
               fmt::format("{}: the 21-cm signal of that slice, {}. Blue is absorption.",
                           output_label(reduced, output), reduced.observed.signal_effects)});
    figure.frame = frame;
    draw_signed_map(figure, reduced.observed.signal_maps[frame], unit.label, unit.box, "δT_b (mK)");
  }
  return figures;
}

}  // namespace arc
