#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "reduce/maps/maps.hpp"
#include "report/plotting/axis.hpp"
#include "report/plotting/colours.hpp"

namespace arc {

enum class Symbol {
  circle,
  square,
  diamond,
  open_circle,
  open_square,
  open_diamond,
  star,
  triangle_down
};

struct Stroke {
  std::string title;  ///< in the legend, as plain text; empty for none
  std::string colour;
  int dashes = 1;  ///< 1 is solid, 2 dashed and 3 dotted
  double width = 2;
  Symbol symbol = Symbol::circle;
  double symbol_size = 1;
};

/// How rows of numbers are drawn. A row is x and y, and then what the comment says.
enum class Mark {
  line,
  steps,
  line_and_points,
  points,
  error_bars,  ///< the lowest and the highest y
  arrows,      ///< dx and dy
  band,        ///< the other edge's y
  boxes        ///< the opposite corner's x and y, and a value on the colour bar
};

struct Layer {
  Mark mark;
  Stroke stroke;
  std::vector<std::vector<double>> rows;  ///< an empty one lifts the pen
  double highest = INFINITY;              ///< of a curve's y values
};

enum class Legend {
  top_right,
  top_left,
  center_right,
  center_left,
  bottom_right,
  bottom_left,
  above,
  beside
};

struct ColourBar {
  Axis axis;
  Palette palette;
};

/// Left, right, bottom and top, as shares of the whole figure.
using Edges = std::array<double, 4>;

/// One pair of axes and what is drawn on them.
struct Panel {
  Panel(Axis across, Axis up) : x(std::move(across)), y(std::move(up)) {}

  /// The axes grow to hold the curve. Values that they cannot show leave gaps.
  void curve(const Stroke& stroke, std::span<const double> xs, std::span<const double> ys,
             Mark mark = Mark::line);
  /// The axes stay as they are.
  void layer(Mark mark, const Stroke& stroke, std::vector<std::vector<double>> rows);
  /// Fills the axes, whose ends must be fixed, and adds a colour bar.
  void image(const Map& map, const Axis& colour, Palette palette);

  bool empty() const { return layers.empty() && pixels.values.empty(); }
  /// False for a curve that ends up wholly below a logarithmic axis: it stays out of the legend.
  bool shows(const Layer& one) const { return y.dex == 0 || one.highest >= y.range().first; }

  Axis x;
  Axis y;
  std::vector<Layer> layers;
  Map pixels;
  std::optional<ColourBar> colours;
  Legend legend = Legend::top_right;
  std::string title;  ///< written as an axis's label is
  std::string note;   ///< a line in the top left corner
  /// Places and their labels, instead of the usual numbers.
  std::optional<std::vector<std::pair<double, std::string>>> x_ticks;
  bool has_y_numbers = true;
  bool is_square = false;
  std::optional<Edges> edges;  ///< by default, whatever the labels leave
  std::optional<Edges> colour_bar_edges;
};

/// Panels in rows of `columns`.
struct PanelGrid {
  std::vector<Panel> panels;
  int columns = 1;
};

}  // namespace arc
