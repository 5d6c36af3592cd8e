#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "report/plotting/panel.hpp"
#include "report/report.hpp"
#include "report/survey_points.hpp"

namespace arc {
namespace {

using Section = Figure::Section;
using NamedColumns = std::vector<std::pair<std::string, std::string>>;

class HistoryFigures {
 public:
  HistoryFigures(const ReducedRun& reduced, const ReportNotes& notes)
      : history_(reduced.history),
        notes_(notes),
        cosmological_(reduced.run().cosmology.has_value()),
        clock_(cosmological_ ? "redshift" : "time") {}

  std::vector<Figure> make() {
    neutral_fraction();
    if (cosmological_) {
      residual_neutral_fraction();
      optical_depth();
    }
    ions();
    temperature();
    photoionization_rate();
    brightness_temperature();
    photon_budget();
    budget_error();
    photons_per_atom();
    clumping_factor();
    return std::move(figures_);
  }

 private:
  Panel panel(Axis up) const {
    Axis across{cosmological_ ? "Redshift" : "Time (Myr)", 0, cosmological_ ? NAN : 0};
    across.include(history_[clock_]);
    return {std::move(across), std::move(up)};
  }

  void add(Section section, const std::string& name, const Panel& drawn,
           const std::string& caption) {
    if (!drawn.empty()) figures_.push_back({section, name, caption, PanelGrid{{drawn}}});
  }

  void draw(Panel& on, const EcsvTable& table, const std::string& column, const Stroke& stroke) {
    if (table.find(column) != nullptr) on.curve(stroke, table[clock_], table[column]);
  }

  /// The column of this run and of each overlay. Alone, this run is called `title`.
  void every_run(Panel& on, const std::string& column, const std::string& title = "") {
    const bool alone = notes_.overlays.empty();
    draw(on, history_, column, {alone ? title : notes_.label, distinct_colour(0)});
    std::size_t colour = 0;
    for (const Overlay& other : notes_.overlays) {
      draw(on, other.history, column, {other.label, distinct_colour(++colour)});
    }
  }

  void neutral_fraction() {
    Panel plot = panel({"Neutral fraction x_{HI} by volume", 0, -0.02, 1.02});
    every_run(plot, "x_HI_volume", notes_.label);
    plot.legend = cosmological_ ? Legend::bottom_right : Legend::bottom_left;
    const std::string credits = cosmological_ ? add_surveys(plot, observed_neutral_fraction()) : "";
    add(Section::history, "neutral_fraction", plot,
        "The volume mean of hydrogen's neutral fraction." + credits +
            (credits.empty() ? "" : " Arrows mark limits."));
  }

  /// The linear figure hides what is left once the bubbles have met.
  void residual_neutral_fraction() {
    if (history_.find("x_HI_volume") == nullptr || history_["x_HI_volume"].back() > 0.01) return;
    Panel plot = panel({"Neutral fraction x_{HI} by volume", 7, NAN, 1.5});
    every_run(plot, "x_HI_volume", notes_.label);
    plot.legend = Legend::bottom_right;
    const std::string credits = add_surveys(plot, observed_residual_neutral_fraction());
    add(Section::history, "residual_neutral_fraction", plot,
        "The neutral fraction on a logarithmic scale, for the end of reionization." + credits);
  }

  void optical_depth() {
    Panel plot = panel({"Optical depth τ from z = 0"});
    const std::array band{planck_depth - planck_depth_error, planck_depth + planck_depth_error};
    plot.y.include(std::array{band[0] - planck_depth_error, band[1] + 0.3 * planck_depth_error});
    plot.layer(Mark::band, {"Planck 2018, ±1σ", "#e3e3e3"},
               {{0, band[0], band[1]}, {2000, band[0], band[1]}});
    plot.layer(Mark::line, {"", "#666666", 2, 1}, {{0, planck_depth}, {2000, planck_depth}});
    every_run(plot, "tau_CMB", notes_.label);
    plot.legend = Legend::bottom_right;
    add(Section::history, "optical_depth", plot,
        fmt::format("The CMB's Thomson optical depth. {} Band: {} ± {} ({}).",
                    notes_.depth_assumption, planck_depth, planck_depth_error, planck_citation));
  }

  void ions() {
    Panel plot = panel({"Ionized fraction", 0, -0.02, 1.02});
    std::size_t colour = 0;
    for (const std::string ion : {"HII", "HeII", "HeIII"}) {
      const double width = ion == "HII" ? 4 : 1.5;  // HeII often lies on top of it
      draw(plot, history_, "x_" + ion + "_volume",
           {ion + " by volume", distinct_colour(colour), 1, width});
      draw(plot, history_, "x_" + ion + "_mass",
           {ion + " by mass", distinct_colour(colour++), 2, width});
    }
    if (!cosmological_) plot.legend = Legend::top_left;
    add(Section::history, "ions", plot,
        "Mean fractions of each ion, per nucleus of its element. Where the mean by mass leads, "
        "dense gas is ionized first.");
  }

  void temperature() {
    Panel plot = panel({"Temperature (K)", 0, 0});
    every_run(plot, "temperature_mean_density", "At mean density");
    if (notes_.overlays.empty()) {
      draw(plot, history_, "temperature_mean", {"By volume", distinct_colour(1), 2});
      draw(plot, history_, "temperature_mass", {"By mass", distinct_colour(2), 3});
    }
    if (!cosmological_) plot.legend = Legend::bottom_right;
    const std::string credits = cosmological_ ? add_surveys(plot, observed_temperature()) : "";
    add(Section::history, "temperature", plot,
        "Gas temperature. Solid curves are at the mean density." + credits);
  }

  void photoionization_rate() {
    Panel plot = panel({"Γ_{HI} (s^{-1})", 5});
    every_run(plot, "gamma_HI_ionized", "In ionized gas");
    if (notes_.overlays.empty()) {
      draw(plot, history_, "gamma_HI_mean", {"Volume mean", distinct_colour(1), 2});
      draw(plot, history_, "gamma_HI_background", {"Background", distinct_colour(2), 3});
    }
    plot.legend = Legend::above;
    const std::string credits =
        cosmological_ ? add_surveys(plot, observed_photoionization_rate()) : "";
    add(Section::history, "photoionization_rate", plot,
        "Hydrogen's photoionization rate. Solid curves are the mean in ionized gas." + credits);
  }

  void brightness_temperature() {
    Panel signal = panel({"Mean δT_b (mK)", 0, 0});
    every_run(signal, "brightness_temperature");
    signal.legend = Legend::bottom_right;
    add(Section::history, "brightness_temperature", signal,
        "The mean 21-cm signal, for a spin temperature far above the CMB's.");
  }

  void photon_budget() {
    Panel shares = panel({"Share of the photons emitted so far", 0, -0.02, 1.02});
    std::size_t colour = 0;
    for (const auto& [column, title] : NamedColumns{{"photons_used", "Ionized an atom"},
                                                    {"photons_absorbers", "Unresolved absorbers"},
                                                    {"photons_background", "In the background"},
                                                    {"photons_redshifted", "Redshifted away"},
                                                    {"photons_escaped", "Left the box"},
                                                    {"photons_truncated", "Dropped from rays"}}) {
      const Stroke stroke{title, distinct_colour(colour++)};
      if (history_.find(column) == nullptr || history_.find("photons_emitted") == nullptr) continue;
      std::vector<double> share = history_[column];
      for (std::size_t i = 0; i < share.size(); ++i) share[i] /= history_["photons_emitted"][i];
      const auto visible = [](double value) { return value > 1e-4; };
      if (std::none_of(share.begin(), share.end(), visible)) continue;
      shares.curve(stroke, history_[clock_], share);
    }
    shares.legend = cosmological_ ? Legend::center_right : Legend::center_left;
    add(Section::photons, "photon_budget", shares,
        "Where the photons have gone. Shares that stay below 0.01% are left out.");
  }

  void budget_error() {
    Panel error = panel({"Budget error"});
    every_run(error, "budget_error");
    add(Section::photons, "budget_error", error,
        "Photons that neither the chemistry nor any named sink accounts for, as a share of those "
        "emitted so far.");
  }

  void photons_per_atom() {
    Panel counts = panel({"Per atom, so far", 0, 0});
    every_run(counts, "photons_per_atom", "Photons emitted");
    if (notes_.overlays.empty()) {
      draw(counts, history_, "recombinations_per_atom", {"Recombinations", distinct_colour(1), 2});
    }
    if (!cosmological_) counts.legend = Legend::top_left;
    add(Section::photons, "photons_per_atom", counts,
        "The cost of ionization. Solid curves are the photons emitted.");
  }

  void clumping_factor() {
    Panel clumping = panel({"Clumping factor", 5});
    every_run(clumping, "clumping_factor");
    add(Section::photons, "clumping_factor", clumping,
        "The clumping of the ionized gas between cells, ⟨n²⟩ / ⟨n⟩² of HII.");
  }

  const EcsvTable& history_;
  const ReportNotes& notes_;
  bool cosmological_;
  std::string clock_;
  std::vector<Figure> figures_;
};

}  // namespace

std::vector<Figure> history_figures(const ReducedRun& reduced, const ReportNotes& notes) {
  return HistoryFigures(reduced, notes).make();
}

}  // namespace arc
