#include <fmt/format.h>

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>

#include "core/constants.hpp"
#include "core/version.hpp"
#include "reduce/length_unit.hpp"
#include "report/comparison.hpp"
#include "report/page_assets.hpp"
#include "report/report.hpp"

namespace arc {
namespace {

std::string html_text(const std::string& text) {
  std::string escaped;
  for (const char letter : text) {
    const bool special = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    escaped += special ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
  }
  return escaped;
}

std::string base64(const std::string& bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder =
      iterators::base64_from_binary<iterators::transform_width<std::string::const_iterator, 6, 8>>;
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  std::copy(Encoder(bytes.begin()), Encoder(bytes.end()), text.begin());
  return text;
}

/// The slider starts at the output that is nearest to half ionized.
int opening_frame(const ReducedRun& reduced) {
  if (reduced.outputs.empty()) return 0;
  if (reduced.tables.at("outputs").find("x_HII_volume") == nullptr) return 0;
  const auto& ionized = reduced.tables.at("outputs")["x_HII_volume"];
  const auto nearer = [](double a, double b) { return std::abs(a - 0.5) < std::abs(b - 0.5); };
  return static_cast<int>(std::min_element(ionized.begin(), ionized.end(), nearer) -
                          ionized.begin());
}

std::string frame_attributes(int frame, int opening) {
  if (frame < 0) return "";
  return fmt::format(" data-frame=\"{}\"{}", frame, frame == opening ? "" : " hidden");
}

/// An SVG in an img element can neither run a script nor load anything.
std::string figure_grid(const std::vector<Figure>& figures, Figure::Section section, int opening) {
  std::string html;
  for (const Figure& figure : figures) {
    if (figure.section != section || figure.svg.empty()) continue;
    html += fmt::format(
        "<figure id=\"{0}\"{1}{2}><img alt=\"{0}\" width=\"{3}\" height=\"{4}\" "
        "src=\"data:image/svg+xml;base64,{5}\">\n<figcaption>{6}</figcaption></figure>\n",
        figure.name, figure.width == Figure::full_width ? " class=\"wide\"" : "",
        frame_attributes(figure.frame, opening), figure.width, figure.height, base64(figure.svg),
        html_text(figure.caption));
  }
  return html.empty() ? "" : "<div class=\"grid\">\n" + html + "</div>\n";
}

std::string slider(const ReducedRun& reduced, int opening) {
  std::string labels;
  for (int frame = 0; frame < static_cast<int>(reduced.outputs.size()); ++frame) {
    labels += fmt::format("<span{}>{}</span>", frame_attributes(frame, opening),
                          output_label(reduced, reduced.outputs[frame]));
  }
  return fmt::format(
      "<div class=\"slider\"><label for=\"frame\">{}</label><input id=\"frame\" type=\"range\" "
      "min=\"0\" max=\"{}\" value=\"{}\"><output for=\"frame\">{}</output></div>\n",
      reduced.run().cosmology ? "Redshift" : "Time", reduced.outputs.size() - 1, opening, labels);
}

std::string outputs_table(const ReducedRun& reduced) {
  if (reduced.outputs.empty()) return "<p>The run has not reached an output yet.</p>\n";
  const EcsvTable& table = reduced.tables.at("outputs");
  std::vector<const EcsvColumn*> columns;
  std::string html = "<div class=\"scroll\"><table>\n<tr>";
  for (const auto& [name, title] : {std::pair{"output", "Output"},
                                    {"redshift", "Redshift"},
                                    {"time", "Time"},
                                    {"x_HII_volume", "Ionized by volume"},
                                    {"temperature_mean", "Mean temperature"},
                                    {"brightness_temperature", "21-cm signal if hot"},
                                    {"tau_eff", "Forest's τ<sub>eff</sub>"},
                                    {"mean_free_path", "Mean free path"},
                                    {"bubble_mean_path", "Mean bubble path"},
                                    {"front_radius", "Front's radius"}}) {
    if (table.find(name) == nullptr) continue;
    columns.push_back(table.find(name));
    const bool is_comoving = reduced.run().cosmology && columns.back()->unit == "Mpc";
    html += fmt::format("<th>{}<small>{}&nbsp;</small></th>", title,
                        is_comoving ? "cMpc" : columns.back()->unit);
  }
  for (std::size_t row = 0; row < table.rows(); ++row) {
    html += "</tr>\n<tr>";
    for (const EcsvColumn* column : columns) {
      const double value = column->values[row];
      html += std::isnan(value) ? "<td>–</td>"
              : value >= 1000   ? fmt::format("<td>{:.0f}</td>", value)
                                : fmt::format("<td>{:.4g}</td>", value);
    }
  }
  return html + "</tr>\n</table></div>\n";
}

std::string timing_tables(const std::vector<StageTimings>& stages) {
  std::string html;
  for (const StageTimings& stage : stages) {
    if (stage.seconds.empty()) continue;
    double longest = 1e-9;
    for (const auto& phase : stage.seconds) longest = std::max(longest, phase.second);
    html += "<div><h3>" + html_text(stage.stage) + "</h3><table>\n";
    for (const auto& [phase, seconds] : stage.seconds) {
      html += fmt::format(
          "<tr><td>{}</td><td>{:.2f} s</td><td><meter value=\"{:.4f}\"></meter></td></tr>\n",
          html_text(phase), seconds, seconds / longest);
    }
    html += "</table></div>\n";
  }
  return "<div class=\"grid timings\">\n" + html + "</div>\n";
}

std::string page_title(const ReducedRun& reduced, const ReportNotes& notes) {
  if (notes.label_is_given) return notes.label;
  const LengthUnit unit(reduced.run());
  return fmt::format("{} in a box of {:.4g} {}",
                     reduced.run().cosmology ? "Reionization" : "Ionization", unit.box, unit.label);
}

std::string comparison_table(const ReducedRun& reduced) {
  if (!reduced.run().cosmology) return "";
  std::string html =
      "<table id=\"data\">\n<tr><th>Quantity</th><th>This run</th><th>Observed</th></tr>\n";
  for (const Comparison& row : compare_with_data(reduced)) {
    html += fmt::format("<tr><td>{}</td><td>{}</td><td>{} <cite>{}</cite></td></tr>\n",
                        html_text(row.quantity), html_text(row.simulated), html_text(row.observed),
                        html_text(row.source));
  }
  return html + "</table>\n";
}

std::string note_list(const std::vector<std::string>& notes) {
  std::string items;
  for (const std::string& note : notes) items += "<li>" + html_text(note) + "</li>\n";
  return items.empty() ? "" : "<ul class=\"quiet\">\n" + items + "</ul>\n";
}

std::string page_header(const ReducedRun& reduced, const ReportNotes& notes) {
  const RunDescription& run = reduced.run();
  const LengthUnit unit(run);
  std::string html = fmt::format(
      "<h1>{}{}</h1>\n<p class=\"quiet\">{}{}³ cells in {} box of {:.4g} {} · {} time steps · {} "
      "of "
      "{} outputs · ARC {}</p>\n",
      html_text(page_title(reduced, notes)), reduced.partial ? " (partial)" : "",
      notes.label_is_given ? "" : html_text(notes.label) + " · ", run.cells,
      run.periodic ? "a periodic" : "an open", unit.box, unit.label, reduced.history.rows() - 1,
      reduced.outputs.size(), reduced.contents.output_times.size(), version());
  html += comparison_table(reduced);
  for (const auto& warning : notes.warnings) {
    html += "<p class=\"warning\">" + html_text(warning) + "</p>\n";
  }
  html += "<dl>\n";
  for (const auto& [name, value] : notes.headlines) {
    html += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", html_text(name), html_text(value));
  }
  return html + "</dl>\n";
}

}  // namespace

std::string output_label(const ReducedRun& reduced, const RunOutput& output) {
  return reduced.run().cosmology ? fmt::format("z = {:.4g}", output.redshift)
                                 : fmt::format("{:.4g} Myr", output.time / constants::megayear);
}

std::string report_page(const ReducedRun& reduced, const ReportNotes& notes,
                        const std::vector<Figure>& figures) {
  const int opening = opening_frame(reduced);
  const auto grid = [&](Figure::Section section) { return figure_grid(figures, section, opening); };
  std::string history = grid(Figure::Section::history);
  if (!history.empty() && reduced.run().cosmology) {
    history +=
        "<p class=\"quiet\"><small>Observed values are as listed in the compilations of CoReCon "
        "(E. Garaldi), T. Šoltinský and tools21cm.</small></p>\n";
  }
  std::string frames = grid(Figure::Section::outputs);
  if (!frames.empty()) frames = "<div>" + slider(reduced, opening) + frames + "</div>\n";

  std::string links;
  std::string sections;
  const auto add = [&](const char* id, const char* title, const std::string& body) {
    if (body.empty()) return;
    links += fmt::format("<a href=\"#{}\">{}</a> ", id, title);
    sections += fmt::format("<section id=\"{}\"><h2>{}</h2>\n{}</section>\n", id, title, body);
  };
  add("history", "History", history);
  add("observables", "Observables",
      grid(Figure::Section::observables) + note_list(reduced.observed.notes));
  add("outputs", "Outputs", frames + outputs_table(reduced));
  add("statistics", "Structure and spectra", grid(Figure::Section::statistics));
  add("photons", "Photon budget", grid(Figure::Section::photons));
  add("timings", "Timings", timing_tables(notes.timings));
  add("parameters", "Parameters", "<pre>" + html_text(notes.parameters) + "</pre>\n");

  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{} · ARC</title>
<style>{}</style>
</head>
<body>
{}<nav>{}</nav>
{}<script>{}</script>
</body>
</html>
)",
                     html_text(page_title(reduced, notes)), page_style, page_header(reduced, notes),
                     links, sections, page_script);
}

}  // namespace arc
