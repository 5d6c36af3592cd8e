#include "report/panel.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/encoding_utf.hpp>

#include "report/gnuplot.hpp"

namespace arc {
namespace {

/// The house style. It also undoes what an earlier panel of the same figure may have set.
constexpr const char* panel_defaults = R"(unset logscale
unset title
unset label
set format
set xtics autofreq in mirror offset 0,0.1
set ytics autofreq in mirror offset 0.3,0
set cbtics autofreq offset -0.5,0
set xlabel offset 0,0.6
set bmargin 3.4
set ylabel offset 0.8,0
set border lc rgb '#333333'
set errorbars 0
set clip two
set key default
set key font ',12' samplen 2 Left reverse
)";

/// Viridis and inferno are by van der Walt and Smith (CC0).
std::vector<unsigned> palette_stops(Palette palette) {
  switch (palette) {
    case Palette::viridis:
      return {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
              0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
    case Palette::inferno:
      return {0x000004, 0x1f0c48, 0x550f6d, 0x88226a, 0xba3655,
              0xe35933, 0xf98e09, 0xf9cb35, 0xfcffa4};
    case Palette::ocean:
      break;
  }
  return {0x05070f, 0x15294d, 0x21568a, 0x3f8fb5, 0x94cdd6, 0xffffff};
}

/// A user's text, short enough for a legend and fit for gnuplot's SVG, which escapes too little.
std::string legend_text(const std::string& text) {
  constexpr std::size_t longest = 48;
  constexpr char32_t invisible = 0x2060;
  const auto letters = boost::locale::conv::utf_to_utf<char32_t>(text);
  std::u32string kept;
  for (const char32_t letter : letters.substr(0, longest)) {
    if ((letter == '#' && kept.ends_with('&')) || (letter == '>' && kept.ends_with(']'))) {
      kept += invisible;
    }
    kept += letter < 0x20 || letter == 0xfffe || letter == 0xffff ? U' ' : letter;
  }
  return boost::locale::conv::utf_to_utf<char>(kept) + (letters.size() > longest ? "…" : "");
}

std::string legend_entry(const Stroke& stroke) {
  if (stroke.title.empty()) return "notitle";
  return "title " + gnuplot_string(legend_text(stroke.title)) + " noenhanced";
}

bool can_show(const Axis& axis, double value) {
  return std::isfinite(value) && (axis.dex == 0 || value > 0);
}

}  // namespace

void Axis::include(std::span<const double> values) {
  for (const double value : values) {
    if (!can_show(*this, value)) continue;
    least = std::min(least, value);
    most = std::max(most, value);
  }
}

std::pair<double, double> Axis::range() const {
  double from = least <= most ? least : dex > 0 ? 1 : 0;
  double to = least <= most ? most : 1;
  if (dex > 0) {
    if (to < 1.3 * from) {
      from /= 2;
      to *= 2;
    }
    to = std::pow(10.0, std::ceil(std::log10(to) - 1e-6));
    from = std::clamp(std::pow(10.0, std::floor(std::log10(from) + 1e-6)),
                      to * std::pow(10.0, -dex), to / 10);
  } else {
    if (!std::isnan(low)) from = low;
    const double margin = 0.05 * std::max(to - from, 1e-3 * std::abs(to));
    from -= margin;
    to += margin;
  }
  if (!std::isnan(low)) from = low;
  if (!std::isnan(high)) to = high;
  if (!(to > from)) to = dex > 0 ? 10 * from : from + 1;
  return {from, to};
}

std::string Axis::commands(const std::string& name) const {
  const auto [from, to] = range();
  std::string text = fmt::format("set {0}range [{1:.9e}:{2:.9e}]\nset {0}label {3}\n", name, from,
                                 to, gnuplot_string(label));
  if (dex == 0) return text + fmt::format("set m{}tics 2\n", name);
  text += fmt::format("set logscale {0}\nset m{0}tics default\n", name);
  const bool plain_numbers = from > 0.005 && to < 2000;
  text += fmt::format("set format {} '{}'\n", name, plain_numbers ? "%g" : "10^{%T}");
  if (plain_numbers && to / from < 80) {
    text += fmt::format("set {}tics add (0.02, 0.05, 0.2, 0.5, 2, 5, 20, 50, 200, 500)\n", name);
  }
  if (to / from > 2e6) text += fmt::format("set {}tics 100\n", name);
  return text;
}

std::string distinct_colour(std::size_t n) {
  // Okabe and Ito's set for readers with colour blindness, and two more.
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                               "#56b4e9", "#000000", "#7a5195", "#8c6d31"};
  return colours[n % colours.size()];
}

std::string ordered_colour(double position) {
  const auto stops = palette_stops(Palette::viridis);
  const double place = 0.9 * position * (stops.size() - 1);
  const auto stop = static_cast<std::size_t>(place);
  std::string colour = "#";
  for (const unsigned shift : {16U, 8U, 0U}) {
    const double from = (stops[stop] >> shift) & 255U;
    const double to = (stops[stop + 1] >> shift) & 255U;
    colour += fmt::format("{:02x}", std::lround(std::lerp(from, to, place - stop)));
  }
  return colour;
}

void Panel::curve(const Stroke& stroke, std::span<const double> xs, std::span<const double> ys,
                  const std::string& style) {
  std::vector<std::vector<double>> rows;
  bool shows = false;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    if (can_show(x, xs[i]) && can_show(y, ys[i])) {
      rows.push_back({xs[i], ys[i]});
      x.include(xs.subspan(i, 1));
      y.include(ys.subspan(i, 1));
      shows = true;
    } else if (!rows.empty() && !rows.back().empty()) {
      rows.emplace_back();  // a blank line lifts the pen
    }
  }
  if (!shows) return;
  layer(fmt::format("with {} lw 2 dt {} lc rgb '{}' {}", style, stroke.dashes, stroke.colour,
                    legend_entry(stroke)),
        rows);
}

void Panel::layer(const std::string& style, const std::vector<std::vector<double>>& rows) {
  if (rows.empty()) return;
  layers_.push_back("'-' " + style);
  for (const auto& row : rows) data_ += fmt::format("{:.7g}\n", fmt::join(row, " "));
  data_ += "e\n";
}

void Panel::colour_bar(const Axis& colour, Palette palette) {
  settings_ += colour.commands("cb");
  std::vector<std::string> stops;
  for (const unsigned stop : palette_stops(palette)) {
    stops.push_back(fmt::format("{} '#{:06x}'", stops.size(), stop));
  }
  set(fmt::format("palette defined ({})", fmt::join(stops, ", ")));
}

void Panel::image(const Map& map, const Axis& colour, Palette palette, Figure& figure) {
  // gnuplot needs two pixels each way.
  const int repeat = std::min(map.width, map.height) < 2 ? 2 : 1;
  const int width = repeat * map.width;
  const int height = repeat * map.height;
  const auto floor = static_cast<float>(colour.range().first);
  std::vector<float> values;
  for (int row = 0; row < height; ++row) {
    for (int column = 0; column < width; ++column) {
      values.push_back(std::max(map.values[row / repeat * map.width + column / repeat], floor));
    }
  }
  const auto name = fmt::format("{}_{}.bin", figure.name, figure.files.size());
  figure.files[name].assign(reinterpret_cast<const char*>(values.data()),
                            values.size() * sizeof(float));

  colour_bar(colour, palette);
  set("xtics out nomirror scale 0.6,0.3");
  set("ytics out nomirror scale 0.6,0.3");
  const double dx = (x.high - x.low) / width;
  const double dy = (y.high - y.low) / height;
  layers_.push_back(fmt::format(
      "'{}' binary array=({},{}) format='%float32' dx={:e} dy={:e} origin=({:e},{:e}) with image "
      "notitle",
      name, width, height, dx, dy, x.low + dx / 2, y.low + dy / 2));
}

std::string Panel::commands() const {
  const std::string plot =
      empty() ? "NaN notitle" : fmt::format("{}", fmt::join(layers_, ", \\\n "));
  return fmt::format("{}{}{}{}plot {}\n{}", panel_defaults, x.commands("x"), y.commands("y"),
                     settings_, plot, data_);
}

std::string panel_grid(const std::vector<Panel>& panels, int columns) {
  if (panels.size() == 1) return "reset\n" + panels[0].commands();
  std::string text = fmt::format("reset\nset multiplot layout {},{}\n",
                                 (panels.size() + columns - 1) / columns, columns);
  for (const Panel& panel : panels) text += panel.commands();
  return text + "unset multiplot\n";
}

}  // namespace arc
