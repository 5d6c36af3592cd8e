#pragma once

#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "reduce/maps.hpp"
#include "report/figure.hpp"

namespace arc {

struct Axis {
  Axis(std::string text, int decades = 0, double from = NAN, double to = NAN)
      : label(std::move(text)), dex(decades), low(from), high(to) {}

  std::string label;  ///< in gnuplot's enhanced text; never a user's
  /// 0 for a linear axis; else logarithmic, over at most this many powers of ten.
  int dex;
  double low;  ///< NaN follows the data
  double high;

  /// Makes room for these values.
  void include(std::span<const double> values);
  /// A range that can always be drawn.
  std::pair<double, double> range() const;
  /// The commands that set up the axis `name`: x, y or cb.
  std::string commands(const std::string& name) const;

  double least = INFINITY;  ///< of the values included
  double most = -INFINITY;
};

struct Stroke {
  std::string title;  ///< in the legend, as plain text; empty for none
  std::string colour;
  int dashes = 1;
};

enum class Palette { viridis, inferno, ocean };

/// The n-th of a set of colours that readers can tell apart.
std::string distinct_colour(std::size_t n);
/// From dark blue at 0 to yellow-green at 1.
std::string ordered_colour(double position);

/// One pair of axes and what is drawn on them.
class Panel {
 public:
  Panel(Axis across, Axis up) : x(std::move(across)), y(std::move(up)) {}

  /// The axes grow to hold the curve. Values that they cannot show leave gaps.
  void curve(const Stroke& stroke, std::span<const double> xs, std::span<const double> ys,
             const std::string& style = "lines");
  /// Rows of numbers in any gnuplot style. The axes stay as they are.
  void layer(const std::string& style, const std::vector<std::vector<double>>& rows);
  /// Fills the axes, whose ends must be fixed, and adds a colour bar. The data go into `figure`.
  void image(const Map& map, const Axis& colour, Palette palette, Figure& figure);
  void colour_bar(const Axis& colour, Palette palette);
  /// Any other command that precedes the plot.
  void set(const std::string& command) { settings_ += "set " + command + "\n"; }

  bool empty() const { return layers_.empty(); }
  std::string commands() const;

  Axis x;
  Axis y;

 private:
  std::string settings_;
  std::vector<std::string> layers_;
  std::string data_;
};

/// The commands for panels laid out in rows of `columns`.
std::string panel_grid(const std::vector<Panel>& panels, int columns);

}  // namespace arc
