#include "reduce/observables/observables.hpp"

#include <fmt/format.h>

#include "core/stopwatch.hpp"
#include "reduce/observables/product.hpp"

namespace arc {

ObservableFiles observe_run(ReducedRun& reduced, const ReduceOptions& options,
                            const RunPhysics& physics, const Path& folder,
                            const Communicator& ranks) {
  Observatory site{reduced, options, physics, folder, ranks};
  site.epochs = EpochFile::open_all(physics.epochs, ranks);
  const bool cosmological = reduced.run().cosmology.has_value();
  if (!cosmological) {
    site.skip("the forest, the 21-cm signal and the kinetic SZ effect",
              "they need an expanding universe, so give time.outputs as redshifts");
  }

  struct Timed {
    std::string name;
    std::unique_ptr<Product> product;
    double seconds;
  };
  std::vector<Timed> products;
  for (const auto& [name, make] : {std::pair{"mean_free_path", &mean_free_path_product},
                                   {"forest", &forest_product},
                                   {"damping_wings", &damping_wing_product},
                                   {"21cm_signal", &signal_product},
                                   {"ksz", &ksz_product}}) {
    if (!cosmological && make != &mean_free_path_product) continue;
    const Stopwatch watch;
    if (auto product = make(site)) products.push_back({name, std::move(product), watch.seconds()});
  }

  int derived = 0;
  for (const RunOutput& output : reduced.outputs) {
    OutputGas gas(output, site.epochs, ranks);
    for (Timed& each : products) {
      const Stopwatch watch;
      each.product->add(output, gas);
      each.seconds += watch.seconds();
    }
    derived += gas.has_used_linear_theory() ? 1 : 0;
  }
  if (derived > 0) {
    reduced.observed.notes.push_back(fmt::format(
        "The velocities of {} of {} outputs come from the density, by linear theory: {}.", derived,
        reduced.outputs.size(),
        site.epochs.empty() ? "this run's ingest folder was not found; give --ingest-dir"
                            : "their snapshots or grids have none"));
  }

  ObservableFiles files;
  for (Timed& each : products) {
    const Stopwatch watch;
    each.product->finish();
    files.seconds.emplace_back(each.name, each.seconds + watch.seconds());
  }
  files.written = std::move(site.written);
  return files;
}

}  // namespace arc
