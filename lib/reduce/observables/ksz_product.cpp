#include <fmt/format.h>

#include <algorithm>

#include "core/constants.hpp"
#include "io/hdf5/hdf5_writer.hpp"
#include "reduce/kept/span.hpp"
#include "reduce/ksz/ksz.hpp"
#include "reduce/observables/product.hpp"

namespace arc {
namespace {

class KszProduct final : public Product {
 public:
  KszProduct(Observatory& site, const std::vector<double>& redshifts,
             const std::vector<double>& depths)
      : site_(site), path_(site.reduced.run(), site.reduced.outputs, redshifts, depths) {
    const RunDescription& run = site.reduced.run();
    if (path_.far() - path_.near() > KszMap::most_repeats * run.box_size) return;
    const std::uint64_t seed = site.options.observables.seed;
    map_.emplace(run, path_, seed);
    Basis basis(seed, redshifts, depths);
    for (const RunOutput& output : site.reduced.outputs) basis.add(site.velocity_basis(output));
    span_.emplace(site.place, "ksz_map", basis, site.reduced.outputs);
    if (span_->taken() > 0) map_->sky() = span_->state.numbers.at("sky");
  }

  void add(const RunOutput& output, OutputGas& gas) override {
    const auto map_needs_it = [&] { return span_ && span_->needs(site_.position); };
    const auto measure = [&] {
      KszMap* const map = map_needs_it() ? &*map_ : nullptr;
      FlowPower power = measure_flows(gas, map, site_.position);
      if (map != nullptr) {
        span_->state.numbers["sky"] = map->sky();
        span_->advance();
      }
      return Part{{},
                  {},
                  {{"wave_numbers", power.wave_numbers},
                   {"momentum", power.momentum},
                   {"electrons", power.electrons}}};
    };
    auto kept = site_.part("ksz", Basis(site_.velocity_basis(output)), measure).numbers;
    powers_.push_back({kept["wave_numbers"], kept["momentum"], kept["electrons"]});
    if (map_needs_it()) measure();
    site_.uses_velocities = true;
  }

  void finish() override {
    site_.ranks.on_root([&] { add_power(); });
    if (!map_) {
      site_.skip("the kinetic SZ map",
                 fmt::format("the box repeats over {} times, so set a larger grid.box_size",
                             KszMap::most_repeats));
      return;
    }
    const Path path = site_.place.new_file("ksz_map.h5");
    site_.ranks.on_root([&] { write_map(path); });
  }

 private:
  void add_power() {
    ReducedRun& reduced = site_.reduced;
    EcsvTable& table = reduced.tables["ksz_power"] =
        ksz_power(path_, powers_, site_.physics.missing_velocity_variance);
    table.meta = {{"z_low", reduced.outputs.back().redshift},
                  {"z_high", reduced.outputs.front().redshift}};
    const auto row = std::ranges::find(table["ell"], 3000.0) - table["ell"].begin();
    if (row == std::ssize(table["ell"])) {
      site_.skip("the kinetic SZ power at ell = 3000",
                 "it needs a grid.box_size over 25 cMpc, and cells under 7 cMpc");
      return;
    }
    reduced.observed.ksz_3000_box = table["D_ell_box"][row];
    if (site_.physics.missing_velocity_variance) reduced.observed.ksz_3000 = table["D_ell"][row];
  }

  void write_map(const Path& path) {
    ReducedRun& reduced = site_.reduced;
    const Map map = map_->map();
    const std::uint64_t pixels = map.width;
    reduced.observed.ksz_side = map_->side() * 180 / constants::pi;
    reduced.observed.ksz_map = shrunk_map(map.values, map.width, reduced.view.map_side);
    Hdf5Writer file(path);
    write_description(file, reduced.run());
    file.set_attribute("/", "time_Myr", reduced.outputs.back().time / constants::megayear);
    file.set_attribute("/", "redshift", reduced.outputs.back().redshift);
    file.set_attribute("/", "z_high", reduced.outputs.front().redshift);
    file.set_attribute("/", "side_deg", reduced.observed.ksz_side);
    file.write("/temperature", {pixels, pixels}, map.values.data(), "uK");
    file.set_text("/temperature", "description",
                  "The change of the CMB's temperature by the kinetic SZ effect");
    file.commit();
  }

  Observatory& site_;
  ScatteringPath path_;
  std::optional<KszMap> map_;
  std::optional<Span> span_;  ///< of the map
  std::vector<FlowPower> powers_;
};

}  // namespace

std::unique_ptr<Product> ksz_product(Observatory& site) {
  if (!site.options.observables.ksz) return nullptr;
  const ReducedRun& reduced = site.reduced;
  if (!reduced.has_light_cone()) {
    return site.skip("the kinetic SZ effect", "it needs two of time.outputs or more");
  }
  const std::vector<double> redshifts = site.history("redshift");
  return std::make_unique<KszProduct>(site, redshifts, site.history("tau_CMB"));
}

}  // namespace arc
