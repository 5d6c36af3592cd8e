#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "reduce/length_unit.hpp"
#include "report/plotting/panel.hpp"
#include "report/report.hpp"

namespace arc {
namespace {

constexpr std::size_t most_curves = 12;

/// One column against another, with a curve for each output, or for a dozen spread over the run.
struct CurveFamily {
  std::string name;
  std::string table;
  std::string across;
  std::string up;
  Axis x;
  Axis y;
  std::string caption;
};

std::vector<CurveFamily> curve_families(const ReducedRun& reduced) {
  const LengthUnit unit(reduced.run());
  const Axis wavenumber{"k (" + unit.name + "^{-1})", 4};
  const Axis radius{"Radius (" + unit.label + ")", 0, 0};
  const Vector3& center = reduced.view.center;
  const std::string about =
      fmt::format(" in shells about ({:.3g}) of the box.", fmt::join(center, ", "));
  return {
      {"bubble_sizes",
       "bubble_sizes",
       "radius_high",
       "R_dP_dR",
       {"Path R (" + unit.label + ")", 5, 0.1 * unit.cell, unit.box},
       {"R dP/dR", 0, 0},
       "Bubble sizes by the mean-free-path method. The area under a curve is the share of the "
       "rays that met neutral gas within a box's length."},
      {"power_x_HII",
       "power_spectra",
       "k",
       "Delta2_x_HII",
       wavenumber,
       {"Δ^2 of x_{HII}", 6},
       "The power spectrum of the ionized fraction, k³P/2π²."},
      {"power_21cm",
       "power_spectra",
       "k",
       "Delta2_21cm",
       wavenumber,
       {"Δ^2 of δT_b (mK^2)", 6},
       "The power spectrum of the 21-cm signal, without redshift-space distortions."},
      {"background",
       "background",
       "energy",
       "J_nu",
       {"Photon energy (eV)", 5},
       {"J_ν (erg s^{-1} cm^{-2} Hz^{-1} sr^{-1})", 8},
       "The spectrum of the homogeneous background, which the rays feed at their maximum length."},
      {"profile_x_HI",
       "profiles",
       "radius",
       "x_HI",
       radius,
       {"x_{HI}", 6, NAN, 1.5},
       "The mean neutral fraction" + about},
      {"profile_temperature",
       "profiles",
       "radius",
       "temperature",
       radius,
       {"Temperature (K)", 0, 0},
       "The mean temperature" + about}};
}

/// A bin of path lengths is drawn at its middle, and k in the run's unit of length.
std::vector<double> abscissae(const EcsvTable& table, const std::string& column,
                              const LengthUnit& unit) {
  std::vector<double> xs = table[column];
  for (std::size_t i = 0; i < xs.size(); ++i) {
    if (column == "radius_high") xs[i] = std::sqrt(xs[i] * table["radius_low"][i]);
    if (column == "k") xs[i] *= unit.cm / constants::megaparsec;
  }
  return xs;
}

void add_family(std::vector<Figure>& figures, const ReducedRun& reduced,
                const CurveFamily& family) {
  Panel panel(family.x, family.y);
  const std::size_t outputs = reduced.outputs.size();
  const std::size_t curves = std::min(outputs, most_curves);
  for (std::size_t curve = 0; curve < curves; ++curve) {
    const double position = curves > 1 ? 1.0 * curve / (curves - 1) : 0;
    const RunOutput& output = reduced.outputs[std::lround(position * (outputs - 1))];
    const EcsvTable table = reduced.rows_of(family.table, output);
    if (table.rows() == 0 || table.find(family.up) == nullptr) continue;
    const auto& ys = table[family.up];
    if (*std::max_element(ys.begin(), ys.end()) <= 0) continue;
    const auto xs = abscissae(table, family.across, LengthUnit(reduced.run()));
    panel.curve({output_label(reduced, output), ordered_colour(position)}, xs, ys);
  }
  if (panel.empty()) return;
  if (panel.x.dex > 0 && std::isnan(panel.x.low)) {
    panel.x.low = panel.x.least / 1.2;
    panel.x.high = panel.x.most * 1.2;
  }
  panel.legend = Legend::beside;
  figures.push_back({Figure::Section::statistics, family.name, family.caption, PanelGrid{{panel}}});
}

void add_front(std::vector<Figure>& figures, const ReducedRun& reduced) {
  const auto table = reduced.tables.find("outputs");
  if (table == reduced.tables.end() || table->second.find("front_radius") == nullptr) return;
  Panel panel({"Time since the start (Myr)", 0, 0},
              {"Radius of the front (" + LengthUnit(reduced.run()).label + ")", 0, 0});
  panel.curve({"", distinct_colour(0)}, table->second["time"], table->second["front_radius"],
              Mark::line_and_points);
  if (panel.empty()) return;
  figures.push_back({Figure::Section::statistics, "front",
                     "Where the profile of the neutral fraction first rises through 0.5.",
                     PanelGrid{{panel}}});
}

}  // namespace

std::vector<Figure> statistics_figures(const ReducedRun& reduced) {
  std::vector<Figure> figures;
  for (const CurveFamily& family : curve_families(reduced)) add_family(figures, reduced, family);
  add_front(figures, reduced);
  return figures;
}

}  // namespace arc
