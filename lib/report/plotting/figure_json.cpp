#include "report/plotting/figure_json.hpp"

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

namespace arc {
namespace {

using Description = nlohmann::json;

Description describe_axis(const Axis& axis) {
  return {{"label", axis.label}, {"log", axis.dex > 0}, {"range", axis.range()}};
}

Description describe_layer(const Layer& layer) {
  constexpr std::array marks{"line", "steps", "line_and_points", "points", "error_bars", "arrows",
                             "band", "boxes"};
  constexpr std::array symbols{"circle",      "square",       "diamond", "open_circle",
                               "open_square", "open_diamond", "star",    "triangle_down"};
  const Stroke& stroke = layer.stroke;
  return {{"mark", marks.at(static_cast<std::size_t>(layer.mark))},
          {"title", stroke.title},
          {"colour", stroke.colour},
          {"dashes", stroke.dashes},
          {"width", stroke.width},
          {"symbol", symbols.at(static_cast<std::size_t>(stroke.symbol))},
          {"symbol_size", stroke.symbol_size},
          {"rows", layer.rows}};
}

Description describe_panel(const Panel& panel, const std::string& pixels) {
  constexpr std::array legends{"top_right",    "top_left",    "center_right", "center_left",
                               "bottom_right", "bottom_left", "above",        "beside"};
  Description all{{"x", describe_axis(panel.x)},
                  {"y", describe_axis(panel.y)},
                  {"layers", Description::array()},
                  {"legend", legends.at(static_cast<std::size_t>(panel.legend))},
                  {"title", panel.title},
                  {"note", panel.note},
                  {"has_y_numbers", panel.has_y_numbers},
                  {"is_square", panel.is_square}};
  for (const Layer& layer : panel.layers) {
    if (panel.shows(layer)) all["layers"].push_back(describe_layer(layer));
  }
  if (!panel.pixels.values.empty()) {
    all["pixels"] = {
        {"file", pixels}, {"width", panel.pixels.width}, {"height", panel.pixels.height}};
  }
  if (panel.colours) {
    all["colours"] = describe_axis(panel.colours->axis);
    for (const unsigned stop : palette_stops(panel.colours->palette)) {
      all["colours"]["palette"].push_back(fmt::format("#{:06x}", stop));
    }
  }
  if (panel.x_ticks) all["x_ticks"] = *panel.x_ticks;
  if (panel.edges) all["edges"] = *panel.edges;
  if (panel.colour_bar_edges) all["colour_bar_edges"] = *panel.colour_bar_edges;
  return all;
}

}  // namespace

std::string figure_json(const DrawingJob& job) {
  Description figures = Description::array();
  for (const Figure* figure : job.figures) {
    Description panels = Description::array();
    for (const Panel& panel : figure->grid.panels) {
      panels.push_back(describe_panel(panel, pixel_file(*figure, panels.size())));
    }
    figures.push_back({{"name", figure->name},
                       {"width", figure->width},
                       {"height", figure->height},
                       {"columns", figure->grid.columns},
                       {"panels", std::move(panels)}});
  }
  return Description{{"formats", job.formats}, {"figures", std::move(figures)}}.dump();
}

}  // namespace arc
