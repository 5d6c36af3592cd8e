#include <fmt/format.h>

#include <algorithm>

#include "reduce/length_unit.hpp"
#include "reduce/light_cone.hpp"
#include "report/panel.hpp"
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
  const Axis wavenumber{"k (Mpc^{-1})", 4};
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
    std::vector<double> xs = table[family.across];
    for (std::size_t i = 0; family.across == "radius_high" && i < xs.size(); ++i) {
      xs[i] = std::sqrt(xs[i] * table["radius_low"][i]);
    }
    panel.curve({output_label(reduced, output), ordered_colour(position)}, xs, ys);
  }
  if (panel.empty()) return;
  if (panel.x.dex > 0 && std::isnan(panel.x.low)) {
    panel.x.low = panel.x.least / 1.2;
    panel.x.high = panel.x.most * 1.2;
  }
  panel.set("key outside right top");
  figures.push_back(
      {Figure::Section::statistics, family.name, family.caption, panel_grid({panel}, 1)});
}

void add_front(std::vector<Figure>& figures, const ReducedRun& reduced) {
  const auto table = reduced.tables.find("outputs");
  if (table == reduced.tables.end() || table->second.find("front_radius") == nullptr) return;
  Panel panel({"Time since the start (Myr)", 0, 0},
              {"Radius of the front (" + LengthUnit(reduced.run()).label + ")", 0, 0});
  panel.curve({"", distinct_colour(0)}, table->second["time"], table->second["front_radius"],
              "linespoints pt 7");
  if (panel.empty()) return;
  figures.push_back({Figure::Section::statistics, "front",
                     "Where the profile of the neutral fraction first rises through 0.5.",
                     panel_grid({panel}, 1)});
}

/// Marks round redshifts on an axis that counts the map's columns.
std::string redshift_tics(const std::vector<double>& redshifts) {
  const double span = redshifts.back() - redshifts.front();
  double step = std::pow(10.0, std::floor(std::log10(std::max(span, 1e-6) / 2)));
  if (span / step > 10) step *= 2;
  std::vector<std::string> tics;
  for (auto n = std::lround(std::ceil(redshifts.front() / step)); n * step <= redshifts.back();
       ++n) {
    const auto column = std::lower_bound(redshifts.begin(), redshifts.end(), n * step);
    tics.push_back(fmt::format("'{:g}' {}", n * step, column - redshifts.begin() + 0.5));
  }
  return tics.empty() ? "format x ''" : fmt::format("xtics ({})", fmt::join(tics, ", "));
}

}  // namespace

std::vector<Figure> statistics_figures(const ReducedRun& reduced) {
  std::vector<Figure> figures;
  for (const CurveFamily& family : curve_families(reduced)) add_family(figures, reduced, family);
  add_front(figures, reduced);
  return figures;
}

Figure light_cone_figure(const ReducedRun& reduced) {
  const LightConeMap cone = light_cone_map(reduced.run(), reduced.outputs);
  Figure figure{Figure::Section::statistics,
                "light_cone",
                "The 21-cm signal along a line of sight through the repeated box, interpolated in "
                "time between the outputs.",
                "",
                1200,
                290};
  if (cone.stretch > 1) {
    figure.caption += fmt::format(
        " The box is so small that its structure is drawn {:.3g} times too long; light_cone.h5 is "
        "not stretched.",
        cone.stretch);
  }
  // The few brightest cells would take up most of the colour bar.
  std::vector<float> sorted = cone.brightness.values;
  const auto bright = sorted.begin() + static_cast<std::ptrdiff_t>(0.99 * sorted.size());
  std::nth_element(sorted.begin(), bright, sorted.end());

  const LengthUnit unit(reduced.run());
  Panel panel({"Redshift", 0, 0, static_cast<double>(cone.brightness.width)},
              {"x (" + unit.label + ")", 0, 0, unit.box});
  panel.image(cone.brightness, {"δT_b (mK)", 0, 0, *bright}, Palette::inferno, figure);
  panel.set(redshift_tics(cone.redshifts));
  panel.set("margins at screen 0.052, at screen 0.9, at screen 0.23, at screen 0.94");
  panel.set("colorbox user origin 0.912,0.23 size 0.014,0.71");
  figure.commands = panel_grid({panel}, 1);
  return figure;
}

}  // namespace arc
