#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "report/plotting/panel.hpp"
#include "report/report.hpp"

namespace arc {
namespace {

constexpr double least_share = 1e-5;  // that a bin needs to be drawn

/// Whether a bin shows by volume or by mass.
bool is_visible(const EcsvTable& table, std::size_t row) {
  return std::max(table["volume_fraction"][row], table["mass_fraction"][row]) >= least_share;
}

/// The outlines of one field's histogram, without its bin from 0. Returns that bin's volume.
double draw_histogram(Panel& panel, const EcsvTable& table, const std::string& field,
                      double scale) {
  constexpr double far_below = 1e-30;
  double left_out = 0;
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.find("field")->texts[row] != field) continue;
    if (table["bin_low"][row] == 0) {
      left_out = table["volume_fraction"][row];
    } else if (is_visible(table, row)) {
      rows.push_back(row);
    }
  }
  if (rows.empty()) return left_out;

  for (const bool by_mass : {false, true}) {
    const std::string weight = by_mass ? "mass" : "volume";
    std::vector<double> xs{table["bin_low"][rows.front()] * scale};
    std::vector<double> ys{far_below};
    for (std::size_t row = rows.front(); row <= rows.back(); ++row) {
      xs.insert(xs.end(), {table["bin_low"][row] * scale, table["bin_high"][row] * scale});
      ys.insert(ys.end(), 2, std::max(table[weight + "_fraction"][row], far_below));
    }
    xs.push_back(xs.back());
    ys.push_back(far_below);
    // The thinner line leaves both to be seen where they agree.
    panel.curve({field == "x_HI" ? "By " + weight : "", distinct_colour(by_mass ? 1 : 0), 1,
                 by_mass ? 1.3 : 3},
                xs, ys);
  }
  return left_out;
}

std::vector<Panel> histogram_panels(const ReducedRun& reduced, const RunOutput& output) {
  const EcsvTable table = reduced.rows_of("histograms", output);
  if (table.rows() == 0) return {};
  std::vector<Panel> panels;
  for (const auto& [field, label] : {std::pair<std::string, std::string>{"x_HI", "x_{HI}"},
                                     {"temperature", "Temperature (K)"},
                                     {"gamma_HI", "Γ_{HI} (s^{-1})"},
                                     {"n_H", "Density / mean"}}) {
    if (std::ranges::count(table.find("field")->texts, field) == 0) continue;
    Panel panel({label, 8}, {"Share per bin", 5, least_share, 9});
    const double left_out =
        draw_histogram(panel, table, field, field == "n_H" ? 1 / output.mean_density : 1);
    if (left_out > 0.001) {
      panel.note = fmt::format("{:.3g}% of the cells are at or near 0", 100 * left_out);
    }
    panel.legend = Legend::top_left;
    panels.push_back(std::move(panel));
  }
  return panels;
}

std::vector<Panel> phase_panels(const ReducedRun& reduced, const RunOutput& output) {
  const EcsvTable table = reduced.rows_of("phase_plane", output);
  if (table.rows() == 0) return {};
  std::vector<Panel> panels;
  for (const std::string weight : {"volume", "mass"}) {
    Panel panel({"Density / mean", 8}, {"Temperature (K)", 8});
    const auto& shares = table[weight + "_fraction"];
    std::vector<std::vector<double>> boxes;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const std::array across{table["overdensity_low"][row], table["overdensity_high"][row]};
      const std::array up{table["temperature_low"][row], table["temperature_high"][row]};
      if (across[0] == 0 || up[0] == 0 || !is_visible(table, row)) continue;
      panel.x.include(across);
      panel.y.include(up);
      boxes.push_back({across[0], up[0], across[1], up[1], std::max(shares[row], least_share)});
    }
    panel.colours = ColourBar{{"Share of the " + weight, 4, least_share, 0.1}, Palette::viridis};
    panel.layer(Mark::boxes, {}, std::move(boxes));
    panels.push_back(std::move(panel));
  }
  return panels;
}

/// Gives each panel the axes of its counterparts in all frames.
void share_axes(std::vector<std::vector<Panel>>& frames) {
  for (std::size_t place = 0; place < frames.front().size(); ++place) {
    for (Axis Panel::*axis : {&Panel::x, &Panel::y}) {
      Axis shared = frames.front()[place].*axis;
      for (const auto& panels : frames) {
        shared.include(std::array{(panels[place].*axis).least, (panels[place].*axis).most});
      }
      for (auto& panels : frames) panels[place].*axis = shared;
    }
  }
}

}  // namespace

std::vector<Figure> distribution_figures(const ReducedRun& reduced) {
  if (reduced.outputs.empty()) return {};
  std::vector<std::vector<Panel>> frames;
  for (const RunOutput& output : reduced.outputs) {
    auto& panels = frames.emplace_back(histogram_panels(reduced, output));
    for (Panel& panel : phase_panels(reduced, output)) panels.push_back(std::move(panel));
  }
  share_axes(frames);

  std::vector<Figure> figures;
  for (int frame = 0; frame < static_cast<int>(frames.size()); ++frame) {
    const RunOutput& output = reduced.outputs[frame];
    const int count = static_cast<int>(frames[frame].size());
    if (count == 0) continue;
    const int columns = count == 4 ? 2 : std::min(count, 3);
    figures.push_back({Figure::Section::outputs, fmt::format("distributions_{:03}", output.index),
                       output_label(reduced, output) +
                           ": how the gas of the whole box is spread over logarithmic bins. Those "
                           "with under 10⁻⁵ of both the volume and the mass are left out.",
                       PanelGrid{frames[frame], columns}, Figure::full_width,
                       310 * ((count + columns - 1) / columns), frame});
  }
  return figures;
}

}  // namespace arc
