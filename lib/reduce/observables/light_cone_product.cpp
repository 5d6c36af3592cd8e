#include "reduce/light_cone/growing_cone.hpp"
#include "reduce/light_cone/light_cone.hpp"
#include "reduce/observables/product.hpp"

namespace arc {
namespace {

/// The light cone of hot gas at rest, and its picture. Each output completes the part between
/// itself and the one before.
class LightConeProduct final : public Product {
 public:
  explicit LightConeProduct(Observatory& site)
      : site_(site),
        reduced_(site.reduced),
        cone_(site.place, "light_cone.h5", Basis(), reduced_.run(), reduced_.outputs,
              site.options.max_slices, site.ranks) {
    if (!site.options.maps) return;
    picture_.emplace(site.place, "light_cone_map", Basis(), reduced_.outputs);
    reduced_.cone_map = empty_cone_map(reduced_.run(), reduced_.outputs);
    if (picture_->taken() > 0) reduced_.cone_map.brightness = picture_->state.maps.at("brightness");
  }

  void add(const RunOutput& /*output*/, OutputGas& /*gas*/) override {
    const std::size_t position = site_.position;
    if (cone_.needs(position)) {
      add_hot_slices(cone_, reduced_.run(), reduced_.outputs, position, site_.ranks);
      cone_.advance();
    }
    if (!picture_ || !picture_->needs(position)) return;
    site_.ranks.on_root([&] {
      add_cone_columns(reduced_.cone_map, reduced_.run(), reduced_.outputs, position);
      picture_->state.maps["brightness"] = reduced_.cone_map.brightness;
    });
    picture_->advance();
  }

  void finish() override { cone_.commit(); }

 private:
  Observatory& site_;
  ReducedRun& reduced_;
  GrowingCone cone_;
  std::optional<Span> picture_;
};

}  // namespace

std::unique_ptr<Product> light_cone_product(Observatory& site) {
  if (!site.options.light_cone || !site.reduced.has_light_cone()) return nullptr;
  return std::make_unique<LightConeProduct>(site);
}

}  // namespace arc
