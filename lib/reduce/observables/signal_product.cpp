#include <fmt/format.h>

#include "io/hdf5/hdf5_writer.hpp"
#include "reduce/brightness.hpp"
#include "reduce/light_cone/observed_cone.hpp"
#include "reduce/observables/product.hpp"
#include "reduce/power/power_spectrum.hpp"

namespace arc {
namespace {

/// The 21-cm signal as observed: with its spin temperature, and in redshift space.
class SignalProduct final : public Product {
 public:
  explicit SignalProduct(Observatory& site)
      : site_(site), run_(site.reduced.run()), options_(site.options.observables) {
    if (options_.spin_temperature) find_spin_temperature();
    site_.reduced.observed.signal_effects = fmt::format(
        "in {} space, {}", options_.redshift_space ? "redshift" : "real",
        spin_ ? "with the spin temperature" : "for a spin temperature far above the CMB's");
    if (!differs_from_hot_gas() || !site.options.light_cone || !site.reduced.has_light_cone())
      return;
    Basis basis(options_.redshift_space);
    for (const RunOutput& output : site.reduced.outputs) basis.add(signal_basis(output).text());
    if (spin_) basis.add(site.history("redshift"), site.history("star_formation_rate"));
    cone_.emplace(site.place, basis, run_, site.reduced.outputs, site.options.max_slices,
                  site.ranks);
  }

  void add(const RunOutput& output, OutputGas& gas) override {
    if (spin_) count_atoms(output, gas);
    std::optional<ObservedSignal> parts;
    const auto observe = [&] {
      parts.emplace(gas, spin_ ? &*spin_ : nullptr, options_.redshift_space);
      if (cone_ && cone_->needs(site_.position)) cone_->add(site_.position, *parts, coldness());
    };
    const bool has_power = site_.options.power_spectra && differs_from_hot_gas();
    const bool has_map = site_.options.maps && spin_;
    const bool has_part = has_power || has_map || options_.signal_boxes;
    site_.uses_velocities |= options_.redshift_space && (has_part || cone_);
    if (has_part) {
      const Viewpoint& view = site_.reduced.view;
      Basis basis = signal_basis(output);
      basis.add(has_power, site_.options.power_bins, site_.options.k_edges, has_map, view.center,
                view.map_side, options_.signal_boxes ? output.index : -1);
      Part part = site_.part("21cm_signal", basis, [&] {
        observe();
        SlabField signal = whole_signal(std::move(*parts), output.redshift);
        Part made;
        if (options_.signal_boxes) made.files.push_back(write_box(output, signal));
        if (has_map) made.maps["signal"] = cut_map(signal);
        if (has_power) made.tables["power_spectra"] = power_columns(std::move(signal));
        return made;
      });
      if (has_map && site_.ranks.is_root()) {
        site_.reduced.observed.signal_maps.push_back(std::move(part.maps["signal"]));
      }
    }
    if (cone_ && cone_->needs(site_.position)) observe();
  }

  void finish() override {
    if (cone_) cone_->commit();
    if (spin_ && site_.ranks.is_root()) add_global_signal();
  }

 private:
  bool differs_from_hot_gas() const { return spin_ || options_.redshift_space; }

  void find_spin_temperature() {
    const std::vector<double> rates = site_.history("star_formation_rate");
    if (rates.empty()) {
      site_.skip("the spin temperature", "it needs star formation, so set sources.galaxies");
      return;
    }
    if (!site_.physics.x_rays) {
      site_.reduced.observed.notes.emplace_back(
          "No X-rays heat the neutral gas, so the 21-cm signal stays in absorption; set "
          "sources.x_rays to {} for the usual ones.");
    }
    if (!(rates.front() > 0)) {
      site_.reduced.observed.warnings.emplace_back(
          "No stars form at the run's start, so the spin temperature lacks all earlier light; set "
          "sources.unresolved.");
    }
    const std::vector<double> redshifts = site_.history("redshift");
    spin_.emplace(run_,
                  star_formation_history(redshifts, rates, site_.physics.star_formation_shape),
                  site_.physics.x_rays, redshifts.back());
  }

  Basis signal_basis(const RunOutput& output) const {
    Basis basis(options_.redshift_space);
    if (options_.redshift_space) basis.add(site_.velocity_basis(output));
    if (spin_) basis.add(spin_->conditions(output.redshift));
    return basis;
  }

  void count_atoms(const RunOutput& output, const OutputGas& gas) {
    const Part atoms = site_.part("atoms", Basis(), [&] {
      const SlabField overdensity = gas.overdensity();
      return Part{
          {}, {}, {{"masses", SpinHistory::masses_by_density(overdensity, gas.read("x_HI"))}}};
    });
    spin_->add_output(output.redshift, atoms.numbers.at("masses"));
  }

  /// The mean of T_CMB / T_s, from the output before to the one in hand.
  RedshiftFunction coldness() const {
    const std::size_t position = site_.position;
    if (!spin_ || position == 0) return [](double) { return 0.0; };
    const auto& outputs = site_.reduced.outputs;
    return spin_->mean_coldness_between(outputs[position - 1].redshift, outputs[position].redshift);
  }

  SlabField whole_signal(ObservedSignal parts, double redshift) const {
    SlabField signal{site_.ranks, run_.cells, std::vector<float>(parts.neutral.values.size())};
    add_signal(signal.values, parts.neutral.values, parts.cold.values,
               neutral_brightness(*run_.cosmology, run_.helium_mass_fraction, redshift),
               spin_ ? spin_->mean_coldness(redshift) : 0);
    return signal;
  }

  void add_global_signal() {
    EcsvTable& history = site_.reduced.history;
    const std::vector<double> redshifts = history["redshift"];
    const EcsvTable& table = site_.reduced.tables["global_signal"] =
        spin_->table(redshifts, history["x_HI_mass"]);
    EcsvColumn spin = *table.find("spin_temperature");
    EcsvColumn signal = *table.find("global_signal");
    spin.values.clear();
    signal.values = history["brightness_temperature"];
    for (std::size_t row = 0; row < redshifts.size(); ++row) {
      const double coldness = spin_->mean_coldness(redshifts[row]);
      spin.values.push_back(cmb_at(redshifts[row]) / coldness);
      signal.values[row] *= 1 - coldness;
    }
    history.columns.insert(history.columns.end(), {spin, signal});
  }

  static double cmb_at(double redshift) { return constants::cmb_temperature * (1 + redshift); }

  /// Returns the file's name.
  std::string write_box(const RunOutput& output, const SlabField& signal) {
    std::string name = fmt::format("boxes/signal_{:03}.h5", output.index);
    Hdf5Writer file(site_.place.new_file(name), site_.ranks, Hdf5Writer::Route::through_root);
    write_description(file, run_);
    file.set_attribute("/", "time_Myr", output.time / constants::megayear);
    file.set_attribute("/", "redshift", output.redshift);
    file.write_grid(cone_dataset, run_.cells, signal.box(), signal.values.data(), "mK");
    file.set_text(cone_dataset, "description",
                  "The 21-cm signal " + site_.reduced.observed.signal_effects);
    file.commit();
    return name;
  }

  Map cut_map(const SlabField& signal) const {
    const Viewpoint& view = site_.reduced.view;
    const int plane = view.plane(run_.cells) - signal.box().low[2];
    const auto own =
        plane >= 0 && plane < signal.planes() ? signal.plane(plane) : std::span<const float>();
    const auto values = site_.ranks.gather_all(std::vector<float>(own.begin(), own.end()));
    return shrunk_map(values, run_.cells, view.map_side);
  }

  EcsvTable power_columns(SlabField signal) const {
    EcsvTable table;
    add_power_columns(table, power_spectrum(std::move(signal), run_, site_.options),
                      "21cm_observed", "mK2 Mpc3", "mK2");
    table.columns.erase(table.columns.begin(), table.columns.end() - 2);
    for (EcsvColumn& column : table.columns) {
      column.description += "; " + site_.reduced.observed.signal_effects;
    }
    return table;
  }

  Observatory& site_;
  const RunDescription& run_;
  const ObservableOptions& options_;
  std::optional<SpinHistory> spin_;
  std::optional<ObservedCone> cone_;
};

}  // namespace

std::unique_ptr<Product> signal_product(Observatory& site) {
  return std::make_unique<SignalProduct>(site);
}

}  // namespace arc
