#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/constants.hpp"
#include "io/files/durable_file.hpp"
#include "reduce/forest/damping_wings.hpp"
#include "reduce/forest/forest.hpp"
#include "reduce/observables/product.hpp"

namespace arc {
namespace {

Basis forest_basis(const Observatory& site, const RunOutput& output) {
  const ObservableOptions& options = site.options.observables;
  const ForestOptions& forest = options.forest_options;
  return Basis(forest.sight_lines, forest.pixel, forest.segment, options.seed,
               site.velocity_basis(output));
}

/// The factor that gives an output this tau_eff.
std::optional<double> matching_rescale(Observatory& site, RunOutput output, double tau_eff) {
  const Basis basis = forest_basis(site, output).add(output.digest, tau_eff);
  PartStore& store = site.place.run_parts();
  std::optional<Part> part = store.find("forest_match", basis);
  if (!part) {
    const ObservableOptions& options = site.options.observables;
    OutputGas gas(site.reduced.run(), output, site.epochs, site.ranks);
    output.mean_density = gas.read("n_H").mean();
    const auto rescale = Forest(gas, options.forest_options, options.seed).rescale_for(tau_eff);
    part = store.keep("forest_match", basis, {{}, {}, {{"rescale", {rescale.value_or(NAN)}}}});
    store.save();
  }
  const double rescale = part->numbers.at("rescale").front();
  return std::isnan(rescale) ? std::nullopt : std::optional(rescale);
}

class ForestProduct final : public Product {
 public:
  ForestProduct(Observatory& site, double rescale) : site_(site), rescale_(rescale) {}

  void add(const RunOutput& output, OutputGas& gas) override {
    const int spectra = site_.options.observables.forest_options.spectra;
    const Basis basis = forest_basis(site_, output).add(rescale_, spectra, output.index);
    last_spectra_ = site_.part("forest", basis, [&] { return measure(output, gas); }).files;
    site_.uses_velocities = true;
  }

  void finish() override {
    site_.reduced.observed.forest_rescale = rescale_;
    site_.ranks.on_root([&] {
      if (last_spectra_.empty() || !site_.options.maps) return;
      site_.reduced.observed.spectra = read_ecsv_numbers(site_.place.folder() / last_spectra_[0]);
    });
    if (!site_.ranks.is_root()) return;
    for (const char* table : {"outputs", "forest_segments"}) {
      site_.reduced.tables[table].meta.emplace_back("forest_rescale", rescale_);
    }
  }

 private:
  Part measure(const RunOutput& output, OutputGas& gas) const {
    const ObservableOptions& options = site_.options.observables;
    const Forest forest(gas, options.forest_options, options.seed);
    const ForestStatistics statistics = forest.statistics(rescale_);
    Part part{{{"forest_segments", statistics.segments}}};
    add_scalar(part, "tau_eff", "", "-ln of the mean Lyman-alpha transmission", statistics.tau_eff);
    add_scalar(part, "mean_transmission", "", "Of Lyman-alpha", std::exp(-statistics.tau_eff));
    if (options.forest_options.spectra == 0) return part;
    const EcsvTable spectra = forest.spectra(rescale_);
    part.files = {fmt::format("spectra/forest_{:03}.ecsv", output.index)};
    const Path path = site_.place.new_file(part.files[0]);
    site_.ranks.on_root([&] { write_file(path, ecsv_text(spectra)); });
    return part;
  }

  Observatory& site_;
  double rescale_;
  std::vector<std::string> last_spectra_;  ///< their file, if there is one
};

class DampingWingProduct final : public Product {
 public:
  explicit DampingWingProduct(Observatory& site) : site_(site) {}

  void add(const RunOutput& output, OutputGas& gas) override {
    const auto nearest = std::ranges::min_element(site_.epochs, {}, [&](const EpochFile& epoch) {
      return std::abs(epoch.header().redshift.value_or(0) - output.redshift);
    });
    const EpochFile* epoch = site_.epochs.empty() ? nullptr : &*nearest;
    const WingTargets& targets = site_.options.observables.wing_targets;
    const Basis basis(targets.heaviest, targets.ids, targets.positions,
                      epoch != nullptr ? site_.epoch_digest(*epoch) : "",
                      site_.velocity_basis(output));
    const Part part = site_.part("damping_wings", basis, [&] {
      const HaloList sources = wing_sources(targets, epoch, site_.ranks);
      return sources.size() == 0 ? Part{} : Part{{{"damping_wings", damping_wings(gas, sources)}}};
    });
    if (part.tables.empty()) return;
    site_.uses_velocities = true;
    const auto& halos = part.tables.at("damping_wings").find("halo")->texts;
    seen_.insert(halos.begin(), halos.end());
    seen_.erase("none");
  }

  void finish() override {
    const WingTargets& targets = site_.options.observables.wing_targets;
    for (const std::uint64_t id : targets.ids) {
      if (seen_.contains(std::to_string(id))) continue;
      site_.reduced.observed.warnings.push_back(fmt::format(
          "No epoch near an output has the halo {} of reduce.damping_wings.halos.", id));
    }
    if (!seen_.empty() || !targets.positions.empty()) return;
    site_.skip("the damping wings",
               site_.epochs.empty()
                   ? "the halos are in the ingest folder, so give --ingest-dir"
                   : "there are no halos, so set halos.catalogs or reduce.damping_wings.positions");
  }

 private:
  Observatory& site_;
  std::set<std::string> seen_;  ///< the ids of halos
};

}  // namespace

std::unique_ptr<Product> forest_product(Observatory& site) {
  const ObservableOptions& options = site.options.observables;
  const ForestOptions& forest = options.forest_options;
  const auto& outputs = site.reduced.outputs;
  if (!options.forest || outputs.empty()) return nullptr;
  ObservableResults& results = site.reduced.observed;

  std::optional<double> rescale = forest.rescale;
  if (const auto& target = forest.match) {
    const auto apart = [&](const RunOutput& at) {
      return std::abs(at.redshift - target->redshift);
    };
    const RunOutput& nearest = *std::ranges::min_element(outputs, {}, apart);
    if (apart(nearest) > 0.05) {
      return site.skip("the forest", fmt::format("the nearest output is at z = {:.4g}, so set "
                                                 "reduce.forest.match.redshift to that",
                                                 nearest.redshift));
    }
    rescale = matching_rescale(site, nearest, target->tau_eff);
    if (!rescale) {
      return site.skip(
          "the forest",
          fmt::format("no factor from 1e-4 to 1e4 gives tau_eff = {} at z = {:.4g}, so "
                      "change or remove reduce.forest.match",
                      target->tau_eff, nearest.redshift));
    }
    results.notes.push_back(fmt::format(
        "The forest's optical depth is multiplied by {:.4g} to give tau_eff = {} at z = {:.4g}, "
        "which is therefore no prediction.",
        *rescale, target->tau_eff, nearest.redshift));
  }
  const RunDescription& run = site.reduced.run();
  if (const double box = run.box_size * run.cosmology->h / constants::megaparsec;
      box < 0.999 * forest.segment) {
    results.warnings.push_back(fmt::format(
        "The box, {:.3g} cMpc/h, is shorter than a segment of the forest, {:g} cMpc/h. "
        "Segments are made of whole lines of sight, and their tau_eff scatters too little. "
        "Use a larger box if you need forest_segments.ecsv.",
        box, forest.segment));
  }
  return std::make_unique<ForestProduct>(site, *rescale);
}

std::unique_ptr<Product> damping_wing_product(Observatory& site) {
  if (!site.options.observables.damping_wings || site.reduced.outputs.empty()) return nullptr;
  return std::make_unique<DampingWingProduct>(site);
}

}  // namespace arc
