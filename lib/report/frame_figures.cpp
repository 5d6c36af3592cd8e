#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "reduce/length_unit.hpp"
#include "report/gnuplot.hpp"
#include "report/panel.hpp"
#include "report/report.hpp"

namespace arc {
namespace {

constexpr int frame_width = 1200;

struct SliceStyle {
  Map SliceMaps::*map;
  const char* title;
  Palette palette;
  Axis colour;
};

std::vector<SliceStyle> slice_styles(const ReducedRun& reduced) {
  std::vector<SliceStyle> styles{
      {&SliceMaps::neutral_fraction, "Neutral fraction x_{HI}", Palette::viridis, {"", 6, NAN, 1}},
      {&SliceMaps::temperature, "Temperature (K)", Palette::inferno, {"", 0, 0}},
      {&SliceMaps::overdensity, "Density / mean", Palette::ocean, {"", 4}}};
  for (SliceStyle& style : styles) {
    for (const SliceMaps& maps : reduced.slices) {
      const auto& values = (maps.*style.map).values;
      style.colour.include(std::vector<double>(values.begin(), values.end()));
    }
  }
  return styles;
}

Figure slice_figure(const ReducedRun& reduced, int frame, const std::vector<SliceStyle>& styles) {
  const RunOutput& output = reduced.outputs[frame];
  const LengthUnit unit(reduced.run());
  const int cells = reduced.run().cells;
  Figure figure{Figure::Section::outputs,
                fmt::format("slices_{:03}", output.index),
                fmt::format("{}: a slice one cell thick, {:.3g} {} along the box's third axis.",
                            output_label(reduced, output),
                            (reduced.view.plane(cells) + 0.5) * unit.cell, unit.label),
                "",
                frame_width,
                390,
                frame};
  std::vector<Panel> panels;
  for (const SliceStyle& style : styles) {
    const double left = (62.0 + 385 * panels.size()) / figure.width;
    const double side = 280;
    Panel panel({"x (" + unit.label + ")", 0, 0, unit.box},
                {panels.empty() ? "y (" + unit.label + ")" : "", 0, 0, unit.box});
    panel.image(reduced.slices[frame].*style.map, style.colour, style.palette, figure);
    panel.set("title " +
              gnuplot_string(fmt::format("{}, {}", style.title, output_label(reduced, output))) +
              " offset 0,-0.6");
    if (!panels.empty()) panel.set("format y ''");
    panel.set(fmt::format("margins at screen {}, at screen {}, at screen {}, at screen {}", left,
                          left + side / figure.width, 66.0 / figure.height,
                          (66 + side) / figure.height));
    panels.push_back(std::move(panel));
  }
  figure.commands = panel_grid(panels, 3);
  return figure;
}

/// The outline of one field's histogram, without its bin from 0. Returns that bin's volume.
double draw_histogram(Panel& panel, const EcsvTable& table, const std::string& field,
                      double scale) {
  double left_out = 0;
  std::size_t colour = 0;
  for (const std::string weight : {"volume", "mass"}) {
    std::vector<double> xs;
    std::vector<double> ys;
    const auto& shares = table[weight + "_fraction"];
    for (std::size_t row = 0; row < table.rows(); ++row) {
      if (table.find("field")->texts[row] != field) continue;
      if (table["bin_low"][row] == 0) {
        left_out = table["volume_fraction"][row];
        continue;
      }
      xs.insert(xs.end(), {table["bin_low"][row] * scale, table["bin_high"][row] * scale});
      ys.insert(ys.end(), 2, std::max(shares[row], 1e-30));
    }
    if (!xs.empty()) {
      xs.insert(xs.begin(), xs.front());
      xs.push_back(xs.back());
      ys.insert(ys.begin(), 1e-30);
      ys.push_back(1e-30);
    }
    panel.curve({field == "x_HI" ? "By " + weight : "", distinct_colour(colour++)}, xs, ys);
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
    Panel panel({label, 8}, {"Share per bin", 5, 1e-5, 9});
    const double left_out =
        draw_histogram(panel, table, field, field == "n_H" ? 1 / output.mean_density : 1);
    if (left_out > 0.001) {
      panel.set(
          fmt::format("label '{:.3g}% of the cells are at or near 0' at graph 0.04,0.92 font ',12'",
                      100 * left_out));
    }
    panel.set("key top left");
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
      if (across[0] == 0 || up[0] == 0) continue;
      panel.x.include(across);
      panel.y.include(up);
      boxes.push_back(
          {across[0], up[0], across[0], across[1], up[0], up[1], std::max(shares[row], 1e-5)});
    }
    panel.colour_bar({"Share of the " + weight, 4, 1e-5, 0.1}, Palette::viridis);
    panel.layer("using 1:2:3:4:5:6:7 with boxxyerror fs solid noborder lc palette notitle", boxes);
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

std::vector<Figure> frame_figures(const ReducedRun& reduced) {
  if (reduced.outputs.empty()) return {};
  std::vector<std::vector<Panel>> frames;
  for (const RunOutput& output : reduced.outputs) {
    auto& panels = frames.emplace_back(histogram_panels(reduced, output));
    for (Panel& panel : phase_panels(reduced, output)) panels.push_back(std::move(panel));
  }
  share_axes(frames);

  const auto styles = slice_styles(reduced);
  std::vector<Figure> figures;
  for (int frame = 0; frame < static_cast<int>(frames.size()); ++frame) {
    const RunOutput& output = reduced.outputs[frame];
    figures.push_back(slice_figure(reduced, frame, styles));
    const int count = static_cast<int>(frames[frame].size());
    if (count == 0) continue;
    const int columns = count == 6 ? 3 : 2;
    figures.push_back({Figure::Section::outputs, fmt::format("distributions_{:03}", output.index),
                       output_label(reduced, output) +
                           ": how the gas of the whole box is spread over logarithmic bins.",
                       panel_grid(frames[frame], columns), frame_width, 310 * count / columns,
                       frame});
  }
  return figures;
}

}  // namespace arc
