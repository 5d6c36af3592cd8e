#include <fmt/format.h>

#include <algorithm>

#include "report/plotting/panel.hpp"
#include "report/report.hpp"
#include "report/survey_points.hpp"

namespace arc {
namespace {

constexpr double deepest_shown = 10;  // tau_eff; observers reach about 6

void add_observable(std::vector<Figure>& figures, const std::string& name, const Panel& panel,
                    const std::string& caption) {
  if (panel.empty()) return;
  figures.push_back({Figure::Section::observables, name, caption, PanelGrid{{panel}}});
}

/// From the end of the run, or the observations if they are near, to a little before.
Axis late_redshifts(const ReducedRun& reduced, double span) {
  const double last = reduced.outputs.back().redshift;
  return {"Redshift", 0, std::min(last - 0.1, 4.9), std::max(last, 5.5) + span};
}

void add_forest_depth(std::vector<Figure>& figures, const ReducedRun& reduced) {
  const EcsvTable& outputs = reduced.tables.at("outputs");
  if (outputs.find("tau_eff") == nullptr) return;
  Panel panel(late_redshifts(reduced, 1.5),
              {"τ_{eff}", 5, NAN, std::max(100.0, 3 * outputs["tau_eff"].back())});
  panel.y.low = std::min(1.0, outputs["tau_eff"].back() / 2);
  panel.curve({"This run", distinct_colour(0)}, outputs["redshift"], outputs["tau_eff"],
              Mark::line_and_points);
  panel.legend = Legend::top_left;
  const std::string credits = add_surveys(panel, observed_forest_depth());
  add_observable(figures, "forest_depth", panel,
                 fmt::format("The Lyman-alpha forest's effective optical depth, with ionized gas "
                             "rescaled by {:.3g}. Coarse cells lack the voids that transmit, so "
                             "without rescaling they are too opaque.{}",
                             *reduced.observed.forest_rescale, credits));
}

void add_segments(std::vector<Figure>& figures, const ReducedRun& reduced) {
  Panel panel({"τ_{eff} of a segment", 0, 0, deepest_shown}, {"Share of segments below", 0, 0, 1});
  std::size_t colour = 0;
  std::string credits;
  for (auto output = reduced.outputs.rbegin(); output != reduced.outputs.rend() && colour < 5;
       ++output) {
    const EcsvTable table = reduced.rows_of("forest_segments", *output);
    if (table.rows() == 0 || table["tau_eff"].front() > deepest_shown) continue;
    const std::string shade = distinct_colour(colour++);
    panel.curve({output_label(reduced, *output), shade}, table["tau_eff"], table["cumulative"],
                Mark::steps);
    for (const Observation& point : observed_segment_depths()) {
      if (std::abs(point.redshift - output->redshift) > 0.07) continue;
      panel.layer(Mark::points, {"", shade, 1, 1},
                  {{point.value - point.below, 0.16},
                   {point.value, 0.5},
                   {point.value + point.above, 0.84}});
      credits = fmt::format(
          " Points, in the colour of the output at their redshift: three percentiles of the "
          "observed 50 cMpc/h segments of {}.",
          forest_citation);
    }
  }
  panel.legend = Legend::bottom_right;
  add_observable(figures, "forest_segments", panel,
                 "How much the forest's optical depth differs from place to place." + credits);
}

void add_spectrum(std::vector<Figure>& figures, const ReducedRun& reduced) {
  const EcsvTable& spectra = reduced.observed.spectra;
  if (spectra.rows() == 0) return;
  const std::size_t pixels =
      std::min<std::size_t>(std::ranges::count(spectra["sight_line"], 0), 2000);
  const auto flux = std::span(spectra["flux"]).first(pixels);
  if (std::ranges::max(flux) < 1e-4) return;
  Panel panel({"Velocity (km/s)", 0, 0}, {"Transmission", 0, 0});
  panel.curve({"", distinct_colour(0), 1, 1}, std::span(spectra["velocity"]).first(pixels), flux);
  add_observable(figures, "forest_spectrum", panel,
                 fmt::format("The forest along one line of sight at {}.",
                             output_label(reduced, reduced.outputs.back())));
}

void add_damping_wings(std::vector<Figure>& figures, const ReducedRun& reduced) {
  Panel panel({"Velocity to the red of Lyman-α (km/s)", 3, 100, 1e4}, {"Transmission", 0, 0, 1.02});
  const std::size_t outputs = reduced.outputs.size();
  for (std::size_t n = 0; n < outputs; n += 1 + outputs / 12) {
    const EcsvTable table = reduced.rows_of("damping_wings", reduced.outputs[n]);
    if (table.rows() == 0) continue;
    const std::size_t points = std::ranges::count(table["source"], 0);
    panel.curve({output_label(reduced, reduced.outputs[n]), ordered_colour(1.0 * n / outputs)},
                std::span(table["velocity"]).first(points), std::span(table["flux"]).first(points));
  }
  panel.legend = Legend::beside;
  add_observable(figures, "damping_wings", panel,
                 "The damping wing of neutral gas in front of the first chosen source: by default, "
                 "the heaviest halo.");
}

void add_mean_free_path(std::vector<Figure>& figures, const ReducedRun& reduced) {
  const EcsvTable& outputs = reduced.tables.at("outputs");
  if (outputs.find("mean_free_path_proper") == nullptr) return;
  Panel panel(late_redshifts(reduced, 3), {"Mean free path (proper Mpc)", 4});
  panel.curve({"This run", distinct_colour(0)}, outputs["redshift"],
              outputs["mean_free_path_proper"], Mark::line_and_points);
  const std::string credits = add_surveys(panel, observed_mean_free_path());
  add_observable(figures, "mean_free_path", panel,
                 "The distance from a point in ionized gas at which the mean transmission at "
                 "13.6 eV is 1/e, through the gas and the unresolved absorbers." +
                     credits);
}

}  // namespace

std::vector<Figure> forest_figures(const ReducedRun& reduced) {
  std::vector<Figure> figures;
  if (reduced.outputs.empty() || !reduced.run().cosmology) return figures;
  add_forest_depth(figures, reduced);
  add_segments(figures, reduced);
  add_spectrum(figures, reduced);
  add_damping_wings(figures, reduced);
  add_mean_free_path(figures, reduced);
  return figures;
}

}  // namespace arc
