#include <fmt/format.h>

#include <array>

#include "reduce/length_unit.hpp"
#include "report/plotting/panel.hpp"
#include "report/report.hpp"

namespace arc {
namespace {

struct SliceStyle {
  Map SliceMaps::*map;
  const char* title;
  Palette palette;
  Axis colour;
  /// The share of the lowest cells that the colour bar need not reach.
  double lowest_share = 0;
};

std::vector<SliceStyle> slice_styles(const ReducedRun& reduced) {
  std::vector<SliceStyle> styles{
      {&SliceMaps::neutral_fraction, "Neutral fraction x_{HI}", Palette::viridis, {"", 6, NAN, 1}},
      {&SliceMaps::temperature, "Temperature (K)", Palette::inferno, {"", 0, 0}},
      {&SliceMaps::overdensity, "Density / mean", Palette::ocean, {"", 4}, 0.005}};
  std::erase_if(styles, [&](const SliceStyle& style) {
    return reduced.slices.empty() || (reduced.slices.front().*style.map).values.empty();
  });
  for (SliceStyle& style : styles) {
    for (const SliceMaps& maps : reduced.slices) {
      // A few extreme cells would take up much of the colour bar.
      style.colour.include(std::array{quantile(maps.*style.map, style.lowest_share),
                                      quantile(maps.*style.map, 0.999)});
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
                {},
                Figure::full_width,
                390,
                frame};
  std::vector<Panel> panels;
  for (const SliceStyle& style : styles) {
    const double left = (62.0 + 385 * panels.size()) / figure.width;
    const double side = 280;
    Panel panel({"x (" + unit.label + ")", 0, 0, unit.box},
                {panels.empty() ? "y (" + unit.label + ")" : "", 0, 0, unit.box});
    panel.image(reduced.slices[frame].*style.map, style.colour, style.palette);
    panel.title = fmt::format("{}, {}", style.title, output_label(reduced, output));
    panel.has_y_numbers = panels.empty();
    panel.edges =
        Edges{left, left + side / figure.width, 66.0 / figure.height, (66 + side) / figure.height};
    panels.push_back(std::move(panel));
  }
  figure.grid = {std::move(panels), 3};
  return figure;
}

}  // namespace

std::vector<Figure> slice_figures(const ReducedRun& reduced) {
  const auto styles = slice_styles(reduced);
  if (styles.empty()) return {};
  std::vector<Figure> figures;
  figures.reserve(reduced.outputs.size());
  for (int frame = 0; frame < std::ssize(reduced.outputs); ++frame) {
    figures.push_back(slice_figure(reduced, frame, styles));
  }
  return figures;
}

}  // namespace arc
