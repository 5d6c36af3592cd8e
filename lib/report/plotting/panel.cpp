#include "report/plotting/panel.hpp"

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>

namespace arc {
namespace {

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

}  // namespace

void Panel::curve(const Stroke& stroke, std::span<const double> xs, std::span<const double> ys,
                  Mark mark) {
  std::vector<std::vector<double>> rows;
  double highest = -INFINITY;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    if (x.can_show(xs[i]) && y.can_show(ys[i])) {
      rows.push_back({xs[i], ys[i]});
      x.include(xs.subspan(i, 1));
      y.include(ys.subspan(i, 1));
      highest = std::max(highest, ys[i]);
    } else if (!rows.empty() && !rows.back().empty()) {
      rows.emplace_back();
    }
  }
  if (rows.empty()) return;
  layer(mark, stroke, std::move(rows));
  layers.back().highest = highest;
}

void Panel::layer(Mark mark, const Stroke& stroke, std::vector<std::vector<double>> rows) {
  if (rows.empty()) return;
  layers.push_back({mark, stroke, std::move(rows)});
  layers.back().stroke.title = legend_text(stroke.title);
}

void Panel::image(const Map& map, const Axis& colour, Palette palette) {
  // gnuplot needs two pixels each way.
  const int repeat = std::min(map.width, map.height) < 2 ? 2 : 1;
  pixels = {repeat * map.width, repeat * map.height};
  const auto floor = static_cast<float>(colour.range().first);
  for (int row = 0; row < pixels.height; ++row) {
    for (int column = 0; column < pixels.width; ++column) {
      pixels.values.push_back(
          std::max(map.values[row / repeat * map.width + column / repeat], floor));
    }
  }
  colours = ColourBar{colour, palette};
}

}  // namespace arc
