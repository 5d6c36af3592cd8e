#include "reduce/distributions/output_statistics.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "core/errors.hpp"
#include "io/formats/state_file.hpp"
#include "reduce/brightness.hpp"
#include "reduce/bubbles/bubbles.hpp"
#include "reduce/distributions/histograms.hpp"
#include "reduce/distributions/profiles.hpp"
#include "reduce/galaxies/luminosity_table.hpp"
#include "reduce/length_unit.hpp"
#include "reduce/power/power_spectrum.hpp"

namespace arc {
namespace {

double inverse_or_zero(double value) {
  return value > 0 ? 1 / value : 0;
}

class OutputReducer {
 public:
  OutputReducer(const RunOutput& output, const StoredFields& fields, const ReduceOptions& options,
                const Viewpoint& view, const Communicator& ranks)
      : output_(output), fields_(fields), options_(options), view_(view), ranks_(ranks) {
    ranks_.together([&] { state_.emplace(output.path); });
    run_ = state_->header().run;
  }

  OutputStatistics reduce() {
    if (options_.histograms) result_.tables["histograms"] = histogram_table();
    if (view_.profiles) {
      shells_.emplace(run_, view_.center, ranks_);
      result_.tables["profiles"] = shells_->table();
    }
    result_.tables["outputs"] = {};
    if (fields_.gives("n_H")) reduce_density();
    if (fields_.gives("temperature")) reduce_temperature();
    if (fields_.gives("gamma_HI")) describe("gamma_HI", "1 / s", read("gamma_HI"));
    if (fields_.gives("x_HII")) reduce_ionized_gas();
    if (fields_.gives("x_HI")) reduce_neutral_gas();
    for (const char* ion : {"x_HeII", "x_HeIII"}) {
      if (shells_ && fields_.gives(ion) && state_->has(ion)) add_profile(ion, "", read(ion));
    }
    add_background();
    if (const GalaxyCounts& galaxies = state_->header().galaxies; !galaxies.magnitude.empty()) {
      result_.tables["uv_luminosity"] = luminosity_table(galaxies);
    }
    return std::move(result_);
  }

 private:
  SlabField read(const std::string& name) const {
    SlabField field{ranks_, run_.cells};
    ranks_.together([&] {
      field.values = read_field(*state_, name, field.box());
      const auto bad = std::find_if_not(field.values.begin(), field.values.end(),
                                        [](float value) { return std::isfinite(value); });
      if (bad == field.values.end()) return;
      const std::size_t at = bad - field.values.begin();
      reject("{}: /fields/{} is {} at [z][y][x] = [{}][{}][{}]; run arc-rt again with --restart",
             output_.path.string(), name, *bad, field.box().low[2] + at / field.plane_size(),
             at / run_.cells % run_.cells, at % run_.cells);
    });
    return field;
  }

  void add_scalar(const std::string& name, const std::string& unit, const std::string& description,
                  double value) {
    result_.tables["outputs"].columns.push_back(
        {name, unit, description, EcsvColumn::Kind::real, {value}});
  }

  void add_profile(const std::string& name, const std::string& unit, const SlabField& field) {
    if (!shells_) return;
    result_.tables["profiles"].columns.push_back({name, unit, "Plain mean over the shell's cells",
                                                  EcsvColumn::Kind::real, shells_->means(field)});
  }

  /// The field's histogram and radial profile.
  void describe(const std::string& name, const std::string& unit, const SlabField& field) {
    if (options_.histograms && fields_.stores(name)) {
      add_histogram(result_.tables["histograms"], name, field, density_, options_.bins_per_dex);
    }
    add_profile(name, unit, field);
  }

  void reduce_density() {
    density_ = read("n_H");
    result_.mean_density = density_.mean();
    add_scalar("n_H_mean", "1 / cm3", "Proper hydrogen density", result_.mean_density);
    describe("n_H", "1 / cm3", density_);
  }

  void reduce_temperature() {
    const SlabField temperature = read("temperature");
    add_scalar("temperature_mean", "K", "Volume mean", temperature.mean());
    describe("temperature", "K", temperature);
    if (options_.phase_plane) {
      result_.tables["phase_plane"] = phase_plane(density_, temperature, options_.bins_per_dex);
    }
  }

  void reduce_ionized_gas() {
    SlabField ionized = read("x_HII");
    add_scalar("x_HII_volume", "", "Volume mean", ionized.mean());
    add_profile("x_HII", "", ionized);
    if (options_.bubbles) {
      const LengthUnit unit(run_);
      BubbleSizes sizes = bubble_sizes(ionized, run_, options_.bubble_options);
      result_.tables["bubble_sizes"] = std::move(sizes.distribution);
      add_scalar("bubble_filling_fraction", "", "Share of the cells above the bubbles' threshold",
                 sizes.ionized_share);
      add_scalar("bubble_mean_path", unit.name, "Of the rays that ended, " + unit.label,
                 sizes.mean_path);
      add_scalar("bubble_unended_fraction", "",
                 "Share of the rays that went a box's length or left an open box",
                 sizes.unended_share);
    }
    if (options_.power_spectra) add_power("x_HII", "Mpc3", "", std::move(ionized));
  }

  void reduce_neutral_gas() {
    SlabField neutral = read("x_HI");
    describe("x_HI", "", neutral);
    if (shells_) {
      const LengthUnit unit(run_);
      const EcsvTable& profiles = result_.tables["profiles"];
      add_scalar("front_radius", unit.name,
                 "Where the profile of x_HI first rises through 0.5, " + unit.label,
                 front_radius(profiles["radius"], profiles["x_HI"]));
    }
    if (!run_.cosmology || !fields_.gives("n_H")) return;

    SlabField signal = std::move(neutral);
    const double scale =
        neutral_brightness(*run_.cosmology, run_.helium_mass_fraction, output_.redshift) *
        inverse_or_zero(result_.mean_density);
#pragma omp parallel for
    for (std::size_t i = 0; i < signal.values.size(); ++i) {
      signal.values[i] *= scale * density_.values[i];
    }
    density_ = {};
    add_scalar("brightness_temperature", "mK", "Mean 21-cm signal", signal.mean());
    if (options_.power_spectra) add_power("21cm", "mK2 Mpc3", "mK2", std::move(signal));
  }

  void add_power(const std::string& name, const std::string& power_unit,
                 const std::string& variance_unit, SlabField field) {
    const auto spectrum = power_spectrum(std::move(field), run_, options_);
    add_power_columns(result_.tables["power_spectra"], spectrum, name, power_unit, variance_unit);
  }

  void add_background() {
    const StateHeader& header = state_->header();
    if (header.background_energy.empty()) return;
    EcsvTable& table = result_.tables["background"];
    table.columns = {{"energy", "eV", "Photon energy"},
                     {"photon_density", "1 / cm3", "Proper photons per unit ln(energy)"},
                     {"J_nu", "erg / (s cm2 Hz sr)", "Mean specific intensity"}};
    for (std::size_t i = 0; i < header.background_energy.size(); ++i) {
      const double density = header.background_density[i];
      table.add_row({header.background_energy[i], density,
                     constants::planck * constants::light_speed * density / (4 * constants::pi)});
    }
  }

  const RunOutput& output_;
  const StoredFields& fields_;
  const ReduceOptions& options_;
  const Viewpoint& view_;
  Communicator ranks_;
  std::optional<StateFileReader> state_;
  RunDescription run_;
  std::optional<RadialShells> shells_;
  SlabField density_;
  OutputStatistics result_;
};

}  // namespace

OutputStatistics reduce_output(const RunOutput& output, const StoredFields& fields,
                               const ReduceOptions& options, const Viewpoint& view,
                               const Communicator& ranks) {
  return OutputReducer(output, fields, options, view, ranks).reduce();
}

SliceMaps cut_slices(const RunOutput& output, const StoredFields& fields, const Viewpoint& view) {
  const StateFileReader state(output.path);
  const int cells = state.header().run.cells;
  const int z = view.plane(cells);
  const auto cut = [&](const std::string& name, double scale) {
    if (!fields.gives(name)) return Map{};
    return shrunk_map(read_field(state, name, {{0, 0, z}, {cells, cells, z + 1}}), cells,
                      view.map_side, scale);
  };
  return {cut("x_HI", 1), cut("temperature", 1), cut("n_H", inverse_or_zero(output.mean_density))};
}

}  // namespace arc
