#include "core/constants.hpp"
#include "physics/atoms/cross_sections.hpp"
#include "reduce/observables/product.hpp"
#include "reduce/sight_lines/mean_free_path.hpp"

namespace arc {
namespace {

class MeanFreePathProduct final : public Product {
 public:
  explicit MeanFreePathProduct(Observatory& site) : site_(site) {}

  void add(const RunOutput& output, OutputGas& gas) override {
    const ObservableOptions& options = site_.options.observables;
    site_.part("mean_free_path", Basis(options.path_rays, options.seed, uniform_opacity(gas)),
               [&] { return measure(output, gas); });
  }

 private:
  double uniform_opacity(const OutputGas& gas) const {
    const RedshiftFunction& opacity = site_.physics.absorber_opacity;
    return opacity ? opacity(gas.redshift()) : 0;
  }

  Part measure(const RunOutput& output, const OutputGas& gas) const {
    const double cell = gas.run().box_size / gas.run().cells;
    const double expansion = 1 + output.redshift;
    const ObservableOptions& options = site_.options.observables;
    SlabField depth = cell_depths(gas, cell / expansion);
    const FreePath found =
        mean_free_path(std::move(depth), gas.read("x_HII"), options.path_rays, options.seed);
    const double unit = cell / constants::megaparsec;
    Part part;
    add_scalar(part, "mean_free_path", "Mpc",
               "Comoving distance at which the mean transmission at 13.6 eV is 1/e",
               found.path * unit);
    add_scalar(part, "mean_free_path_proper", "Mpc", "The same as a proper length",
               found.path * unit / expansion);
    add_scalar(part, "mean_free_path_segment", "Mpc",
               "Comoving length over which it was measured: the box's side at most",
               found.segment * unit);
    return part;
  }

  /// `cell` is in proper cm.
  SlabField cell_depths(const OutputGas& gas, double cell) const {
    SlabField depth = product_of(gas.read("n_H"), gas.read("x_HI"));
    const double per_atom = cross_section(HI, ionization_energy[HI]) * cell;
    const double absorbers = uniform_opacity(gas) * cell;
    for (float& value : depth.values) value = static_cast<float>(value * per_atom + absorbers);
    if (!gas.has("absorber_opacity")) return depth;
    const SlabField opacity = gas.read("absorber_opacity");
    for (std::size_t i = 0; i < depth.values.size(); ++i) {
      depth.values[i] += static_cast<float>(opacity.values[i] * cell);
    }
    return depth;
  }

  Observatory& site_;
};

}  // namespace

std::unique_ptr<Product> mean_free_path_product(Observatory& site) {
  if (!site.options.observables.mean_free_path) return nullptr;
  return std::make_unique<MeanFreePathProduct>(site);
}

}  // namespace arc
