// The products that need nothing but one state file.

#include "reduce/maps/c2ray_export.hpp"
#include "reduce/observables/product.hpp"

namespace arc {
namespace {

class StatisticsProduct final : public Product {
 public:
  explicit StatisticsProduct(Observatory& site) : site_(site) {}

  void add(const RunOutput& output, OutputGas& /*gas*/) override {
    ReducedRun& reduced = site_.reduced;
    const ReduceOptions& options = site_.options;
    const Viewpoint& view = reduced.view;
    const BubbleOptions& bubbles = options.bubble_options;
    const Basis basis(reduced.fields.summary(), options.histograms, options.phase_plane,
                      options.bins_per_dex, view.profiles, view.center, options.bubbles,
                      bubbles.threshold, bubbles.rays, bubbles.seed, options.power_spectra,
                      options.power_bins, options.k_edges);
    const Part statistics = site_.part("statistics", basis, [&] {
      OutputStatistics found = reduce_output(output, reduced.fields, options, view, site_.ranks);
      return Part{std::move(found.tables), {}, {{"mean_density", {found.mean_density}}}};
    });
    reduced.outputs[site_.position].mean_density = statistics.numbers.at("mean_density").front();
    if (options.maps) add_slices(output);
  }

 private:
  void add_slices(const RunOutput& output) {
    ReducedRun& reduced = site_.reduced;
    const Basis basis(reduced.fields.summary(), reduced.view.center, reduced.view.map_side);
    Part slices = site_.part("slices", basis, [&] {
      SliceMaps cut;
      site_.ranks.on_root([&] { cut = cut_slices(output, reduced.fields, reduced.view); });
      return Part{{},
                  {{"x_HI", cut.neutral_fraction},
                   {"temperature", cut.temperature},
                   {"overdensity", cut.overdensity}}};
    });
    if (!site_.ranks.is_root()) return;
    reduced.slices.push_back(
        {slices.maps["x_HI"], slices.maps["temperature"], slices.maps["overdensity"]});
  }

  Observatory& site_;
};

class C2RayProduct final : public Product {
 public:
  explicit C2RayProduct(Observatory& site) : site_(site) {
    site.ranks.together([&] { tags_ = c2ray_tags(site.reduced.run(), site.reduced.outputs); });
  }

  void add(const RunOutput& output, OutputGas& gas) override {
    const std::string& tag = tags_[site_.position];
    site_.part("c2ray", Basis(tag), [&] {
      Part part;
      for (const auto& [field, ion] : {std::pair<std::string, std::string>{"x_HII", ""},
                                       {"x_HeII", "He1"},
                                       {"x_HeIII", "He2"}}) {
        if (!ion.empty() && !gas.has(field)) continue;
        write(part.files.emplace_back(fmt::format("c2ray/xfrac3d{}_{}.bin", ion, tag)), output,
              field);
      }
      return part;
    });
  }

 private:
  void write(const std::string& name, const RunOutput& output, const std::string& field) {
    const Path path = site_.place.new_file(name);
    site_.ranks.on_root([&] { write_xfrac(path, StateFileReader(output.path), field); });
  }

  Observatory& site_;
  std::vector<std::string> tags_;
};

}  // namespace

std::unique_ptr<Product> statistics_product(Observatory& site) {
  return std::make_unique<StatisticsProduct>(site);
}

std::unique_ptr<Product> c2ray_product(Observatory& site) {
  if (!site.options.c2ray) return nullptr;
  return std::make_unique<C2RayProduct>(site);
}

}  // namespace arc
