#include "report/plotting/gnuplot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cctype>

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

std::string terminal_command(const std::string& format, const Figure& figure) {
  if (format == "pdf") {
    return fmt::format("set terminal pdfcairo size {}in,{}in font 'Arial,14'", figure.width / 100.0,
                       figure.height / 100.0);
  }
  if (format == "png") {
    return fmt::format(
        "set terminal pngcairo size {},{} font 'Arial,14' fontscale 1.5 linewidth 2 pointscale 2",
        2 * figure.width, 2 * figure.height);
  }
  return fmt::format("set terminal svg size {},{} dynamic font 'Arial,14' background 'white'",
                     figure.width, figure.height);
}

/// `name` is x, y or cb.
std::string axis_commands(const Axis& axis, const std::string& name) {
  const auto [from, to] = axis.range();
  std::string text = fmt::format("set {0}range [{1:.9e}:{2:.9e}]\nset {0}label {3}\n", name, from,
                                 to, gnuplot_string(axis.label));
  if (axis.dex == 0) return text + fmt::format("set m{}tics 2\n", name);
  text += fmt::format("set logscale {0}\nset m{0}tics default\n", name);
  const bool plain_numbers = from > 0.005 && to < 2000;
  text += fmt::format("set format {} '{}'\n", name, plain_numbers ? "%g" : "10^{%T}");
  if (plain_numbers && to / from < 80) {
    text += fmt::format("set {}tics add (0.02, 0.05, 0.2, 0.5, 2, 5, 20, 50, 200, 500)\n", name);
  }
  if (to / from > 2e6) text += fmt::format("set {}tics 100\n", name);
  return text;
}

std::string colour_bar_commands(const ColourBar& bar) {
  std::vector<std::string> stops;
  for (const unsigned stop : palette_stops(bar.palette)) {
    stops.push_back(fmt::format("{} '#{:06x}'", stops.size(), stop));
  }
  return axis_commands(bar.axis, "cb") +
         fmt::format("set palette defined ({})\n", fmt::join(stops, ", "));
}

std::string tick_command(const std::vector<std::pair<double, std::string>>& ticks) {
  std::vector<std::string> items;
  items.reserve(ticks.size());
  for (const auto& [place, label] : ticks) {
    items.push_back(fmt::format("{} {}", gnuplot_string(label), place));
  }
  return ticks.empty() ? "format x ''" : fmt::format("xtics ({})", fmt::join(items, ", "));
}

std::string panel_settings(const Panel& panel) {
  constexpr std::array keys{"top right",
                            "top left",
                            "center right",
                            "center left",
                            "bottom right",
                            "bottom left",
                            "outside top center horizontal",
                            "outside right top"};
  std::string text = panel_defaults + axis_commands(panel.x, "x") + axis_commands(panel.y, "y");
  const auto set = [&](const std::string& command) { text += "set " + command + "\n"; };
  set(fmt::format("key {}", keys.at(static_cast<std::size_t>(panel.legend))));
  set("grid front noxtics noytics");  // keeps the ticks above a band
  if (panel.colours) text += colour_bar_commands(*panel.colours);
  if (!panel.pixels.values.empty()) {
    set("xtics out nomirror scale 0.6,0.3");
    set("ytics out nomirror scale 0.6,0.3");
  }
  if (!panel.title.empty()) set("title " + gnuplot_string(panel.title) + " offset 0,-0.6");
  if (!panel.note.empty()) {
    set("label " + gnuplot_string(panel.note) + " at graph 0.04,0.92 font ',12'");
  }
  if (panel.x_ticks) set(tick_command(*panel.x_ticks));
  if (!panel.has_y_numbers) set("format y ''");
  if (panel.is_square) set("size square");
  if (panel.edges)
    set(fmt::format("margins at screen {}", fmt::join(*panel.edges, ", at screen ")));
  if (panel.colour_bar_edges) {
    const auto [left, right, bottom, top] = *panel.colour_bar_edges;
    set(fmt::format("colorbox user origin {},{} size {},{}", left, bottom, right - left,
                    top - bottom));
  }
  return text;
}

std::string layer_style(const Layer& layer) {
  constexpr std::array symbols{7, 5, 13, 6, 4, 12, 3, 11};
  const Stroke& stroke = layer.stroke;
  const auto line =
      fmt::format("lw {} dt {} lc rgb '{}'", stroke.width, stroke.dashes, stroke.colour);
  const auto point = fmt::format(
      "pt {} ps {} ", symbols.at(static_cast<std::size_t>(stroke.symbol)), stroke.symbol_size);
  switch (layer.mark) {
    case Mark::line:
      return "with lines " + line;
    case Mark::steps:
      return "with steps " + line;
    case Mark::line_and_points:
      return "with linespoints " + point + line;
    case Mark::points:
      return "with points " + point + line;
    case Mark::error_bars:
      return "with yerrorbars " + point + line;
    case Mark::arrows:
      return "with vectors head filled size screen 0.012,25 fixed " + line;
    case Mark::band:
      return fmt::format("using 1:2:3 with filledcurves fc rgb '{}'", stroke.colour);
    case Mark::boxes:
      break;
  }
  return "using 1:2:1:3:2:4:5 with boxxyerror fs solid noborder lc palette";
}

std::string image_plot(const Panel& panel, const std::string& file) {
  const double dx = (panel.x.high - panel.x.low) / panel.pixels.width;
  const double dy = (panel.y.high - panel.y.low) / panel.pixels.height;
  return fmt::format(
      "'{}' binary array=({},{}) format='%float32' dx={:e} dy={:e} origin=({:e},{:e}) with image "
      "notitle",
      file, panel.pixels.width, panel.pixels.height, dx, dy, panel.x.low + dx / 2,
      panel.y.low + dy / 2);
}

std::string panel_commands(const Panel& panel, const std::string& pixels) {
  std::vector<std::string> plots;
  if (!panel.pixels.values.empty()) plots.push_back(image_plot(panel, pixels));
  std::string data;
  for (const Layer& layer : panel.layers) {
    if (!panel.shows(layer)) continue;
    const std::string& title = layer.stroke.title;
    plots.push_back(
        fmt::format("'-' {} {}", layer_style(layer),
                    title.empty() ? "notitle" : "title " + gnuplot_string(title) + " noenhanced"));
    for (const auto& row : layer.rows) data += fmt::format("{:.7g}\n", fmt::join(row, " "));
    data += "e\n";
  }
  if (plots.empty()) plots.emplace_back("NaN notitle");
  return fmt::format("{}plot {}\n{}", panel_settings(panel), fmt::join(plots, ", \\\n "), data);
}

std::string figure_commands(const Figure& figure) {
  const auto& [panels, columns] = figure.grid;
  std::string text;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    text += panel_commands(panels[i], pixel_file(figure, i));
  }
  if (panels.size() == 1) return "reset\n" + text;
  return fmt::format("reset\nset multiplot layout {},{}\n{}unset multiplot\n",
                     (panels.size() + columns - 1) / columns, columns, text);
}

}  // namespace

std::string gnuplot_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    quoted += std::isalpha(code) != 0 && code < 0x80 ? std::string(1, letter)
                                                     : fmt::format("\\{:03o}", code);
  }
  return quoted + '"';
}

std::string gnuplot_script(const DrawingJob& job) {
  std::string script = "cd " + gnuplot_string(job.folder.string()) + "\nset encoding utf8\n";
  for (const auto& format : job.formats) {
    for (const Figure* figure : job.figures) {
      // An SVG opens with the pen that the plot before left, so the same plot goes before each.
      if (format == "svg") {
        script += "reset\nset terminal svg\nset output '/dev/null'\nplot [0:1] x\nunset output\n";
      }
      script +=
          fmt::format("{}\nset output '{}.{}'\n{}unset output\n", terminal_command(format, *figure),
                      figure->name, format, figure_commands(*figure));
      script += fmt::format("set print '{}.{}.done'\nunset print\n", figure->name, format);
    }
  }
  return script;
}

}  // namespace arc
