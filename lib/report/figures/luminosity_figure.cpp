#include <fmt/format.h>

#include <algorithm>

#include "report/plotting/panel.hpp"
#include "report/report.hpp"

namespace arc {
namespace {

/// Rows of M_UV, phi and its errors below and above.
struct GalaxySurvey {
  double redshift;
  std::vector<std::vector<double>> points;
};

constexpr const char* galaxy_credits =
    "Bouwens et al. 2021, AJ 162, 47 (z = 6 to 8); Oesch et al. 2018, ApJ 855, 105 and Donnan et "
    "al. 2024, arXiv:2403.03171 (z = 10)";

/// As quoted in public compilations. They suit a plot, and no likelihood.
std::vector<GalaxySurvey> observed_galaxies() {
  return {{6,
           {{-22.02, 1.4e-5, 5e-6, 5e-6},
            {-21.52, 5.1e-5, 1.1e-5, 1.1e-5},
            {-21.02, 0.000169, 2.4e-5, 2.4e-5},
            {-20.52, 0.000317, 4.1e-5, 4.1e-5},
            {-20.02, 0.000724, 8.7e-5, 8.7e-5},
            {-18.77, 0.00282, 0.00044, 0.00044},
            {-17.77, 0.00836, 0.00166, 0.00166},
            {-16.77, 0.0171, 0.00526, 0.00526}}},
          {7,
           {{-21.69, 4.1e-5, 1.1e-5, 1.1e-5},
            {-21.19, 4.7e-5, 1.5e-5, 1.5e-5},
            {-20.19, 0.000283, 6.6e-5, 6.6e-5},
            {-19.69, 0.000589, 0.000126, 0.000126},
            {-19.19, 0.001172, 0.000336, 0.000336},
            {-18.69, 0.001433, 0.000419, 0.000419},
            {-17.94, 0.00576, 0.00144, 0.00144},
            {-16.94, 0.00832, 0.0029, 0.0029}}},
          {8,
           {{-21.85, 3e-6, 2e-6, 2e-6},
            {-21.35, 1.2e-5, 4e-6, 4e-6},
            {-20.85, 4.1e-5, 1.1e-5, 1.1e-5},
            {-20.1, 0.00012, 4e-5, 4e-5},
            {-19.35, 0.000657, 0.000233, 0.000233},
            {-18.6, 0.0011, 0.00034, 0.00034},
            {-17.6, 0.00302, 0.00114, 0.00114}}},
          {10,
           {{-20.25, 1e-5, 5e-6, 1e-5},
            {-19.25, 3.4e-5, 2.2e-5, 4.5e-5},
            {-18.25, 0.00019, 0.00012, 0.00025},
            {-20.25, 2.7e-5, 1e-5, 1.3e-5},
            {-19.25, 0.000177, 4.5e-5, 5.3e-5},
            {-18.05, 0.000686, 0.000223, 0.000245}}}};
}

void add_galaxy_points(Panel& panel, const GalaxySurvey& survey, const std::string& colour,
                       const std::string& title) {
  std::vector<std::vector<double>> rows = survey.points;
  for (std::vector<double>& row : rows) row = {row[0], row[1], row[1] - row[2], row[1] + row[3]};
  panel.layer(Mark::error_bars, {title, colour, 1, 1, Symbol::circle, 0.7}, std::move(rows));
}

}  // namespace

std::vector<Figure> luminosity_figures(const ReducedRun& reduced) {
  if (!reduced.tables.contains("uv_luminosity")) return {};
  Panel panel({"M_{UV}", 0, -23, -11}, {"φ (mag^{-1} cMpc^{-3})", 7, 1e-6, 3});
  const auto draw = [&](const RunOutput& output, const std::string& colour) {
    const EcsvTable table = reduced.rows_of("uv_luminosity", output);
    panel.curve({output_label(reduced, output), colour}, table["M_UV"], table["phi"]);
  };
  bool has_curve = false;
  std::size_t colours = 0;
  for (const GalaxySurvey& survey : observed_galaxies()) {
    const std::string colour = distinct_colour(colours++);
    const auto gap = [&](const RunOutput& one) { return std::abs(one.redshift - survey.redshift); };
    const RunOutput& nearest = *std::ranges::min_element(reduced.outputs, {}, gap);
    const bool is_near = gap(nearest) < 0.5;
    add_galaxy_points(panel, survey, colour,
                      is_near ? "" : fmt::format("observed, z = {}", survey.redshift));
    if (is_near) draw(nearest, colour);
    has_curve |= is_near;
  }
  if (!has_curve) draw(reduced.outputs.back(), distinct_colour(colours));
  panel.legend = Legend::bottom_right;
  return {{Figure::Section::statistics, "uv_luminosity",
           fmt::format("The UV luminosity function of resolved and unresolved galaxies. The model "
                       "has no dust, so compare it only fainter than -20. Points: {}.",
                       galaxy_credits),
           PanelGrid{{panel}}}};
}

}  // namespace arc
