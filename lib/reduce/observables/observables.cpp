#include "reduce/observables/observables.hpp"

#include "core/stopwatch.hpp"

namespace arc {

Products::Products(ReducedRun& reduced, const ReduceOptions& options, const RunPhysics& physics,
                   Workplace& place, const Communicator& ranks)
    : site_{reduced, options, physics, place, ranks} {
  site_.epochs = EpochFile::open_all(physics.epochs, ranks);
  const auto start = [&](const char* name, std::unique_ptr<Product> (*make)(Observatory&)) {
    const Stopwatch watch;
    if (auto made = make(site_)) products_.push_back({name, std::move(made), watch.seconds()});
  };
  // The statistics come first: they check the fields, and find the mean density.
  start("statistics", statistics_product);
  start("c2ray", c2ray_product);
  start("mean_free_path", mean_free_path_product);
  if (!reduced.run().cosmology) {
    site_.skip("the forest, the 21-cm signal and the kinetic SZ effect",
               "they need an expanding universe, so give time.outputs as redshifts");
    return;
  }
  start("forest", forest_product);
  start("damping_wings", damping_wing_product);
  start("21cm_signal", signal_product);
  start("ksz", ksz_product);
  start("light_cone", light_cone_product);
}

void Products::add(std::size_t position) {
  ReducedRun& reduced = site_.reduced;
  const RunOutput& output = reduced.outputs[position];
  site_.position = position;
  site_.rows.clear();
  site_.uses_velocities = false;
  OutputGas gas(reduced.run(), output, site_.epochs, site_.ranks);
  for (Timed& each : products_) {
    const Stopwatch watch;
    each.product->add(output, gas);
    each.seconds += watch.seconds();
  }
  linear_outputs_ += site_.uses_velocities && gas.needs_linear_theory() ? 1 : 0;
  site_.ranks.on_root([&] {
    for (const auto& [name, rows] : site_.rows) reduced.add_rows(name, rows, output);
  });
}

std::vector<std::pair<std::string, double>> Products::finish() {
  if (linear_outputs_ > 0) {
    site_.reduced.observed.notes.push_back(fmt::format(
        "The velocities of {} of {} outputs come from the density, by linear theory: {}.",
        linear_outputs_, site_.reduced.outputs.size(),
        site_.epochs.empty() ? "this run's ingest folder was not found; give --ingest-dir"
                             : "their snapshots or grids have none"));
  }
  std::vector<std::pair<std::string, double>> seconds;
  for (Timed& each : products_) {
    const Stopwatch watch;
    each.product->finish();
    seconds.emplace_back(each.name, each.seconds + watch.seconds());
  }
  return seconds;
}

}  // namespace arc
