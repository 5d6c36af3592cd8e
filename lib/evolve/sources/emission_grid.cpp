#include "evolve/sources/emission_grid.hpp"

#include <cmath>

#include "evolve/sources/lit_cells.hpp"

namespace arc {

void EmissionGrid::deposit(Kinds kinds) {
  grid_.clear();
  own_sources_ = 0;
  for (const SourceKind* kind : kinds)
    own_sources_ += kind->add_rates(spectrum_, unit_, grid_.span());
}

void EmissionGrid::find_bright_cells(double threshold, double most) {
  for (;;) {
    const auto own =
        sum_over_items(device_, grid_.size(), kernel::CountBrightCells{grid_.span(), threshold});
    auto all = own;
    decomposition_.sum_over_subvolumes(all);
    for (std::size_t k = 0; k < all.size(); ++k, threshold *= kernel::CountBrightCells::step) {
      if (all[k] > most) continue;
      bright_ = {device_, cells_above(device_, grid_.span(), threshold, own[k])};
      return;
    }
  }
}

void EmissionGrid::take_out_bright_cells() {
  for_each_item(device_, bright_.size(), kernel::TakeOutCells{grid_.span(), bright_.span()});
  const auto [rate, squares] =
      sum_over_items(device_, grid_.size(), kernel::SumEmission{grid_.span()});
  std::array sums{own_sources_ - static_cast<double>(bright_.size()), rate, squares};
  decomposition_.sum_over_subvolumes(sums);
  faint_ = {sums[0], sums[1], sums[2]};
}

void EmissionGrid::choose(Kinds kinds, const TransportChoice& choice) {
  std::array<double, 2> census{};
  for (const SourceKind* kind : kinds) {
    const Census own = kind->census(spectrum_);
    census = {census[0] + own.count, census[1] + own.rate};
  }
  decomposition_.sum_over_subvolumes(census);
  is_swept_ = choice.may_sweep(census[0]) && census[1] > 0;
  if (!is_swept_) return;

  unit_ = std::exp2(std::ilogb(census[1]));
  if (grid_.size() == 0) grid_ = {device_, decomposition_.owned().volume()};
  deposit(kinds);
  double total = sum_over_items(device_, grid_.size(), kernel::SumEmission{grid_.span()})[0];
  decomposition_.sum_over_subvolumes(std::span(&total, 1));
  find_bright_cells(choice.bright_share() * total, choice.most_bright_cells());
  take_out_bright_cells();
  direction_sets_ = choice.direction_sets(faint_, total);
  // Feedback may yet let sources shine that are dark now.
  FaintLight expected = faint_;
  if (total == 0) expected.sources = census[0];
  is_swept_ = choice.sweep_pays(expected, total);
}

void EmissionGrid::refill(Kinds kinds) {
  if (!is_swept_) return;
  deposit(kinds);
  take_out_bright_cells();
}

double EmissionGrid::add_to(Kinds kinds, Shining& shining) const {
  if (!is_swept_) return 0;
  if (faint_.rate > 0) {
    shining.glows.push_back({spectrum_, grid_.span(), unit_, faint_.rate * unit_, direction_sets_});
  }
  const DeviceArray<double> on_device(device_, 3 * bright_.size());
  for (const SourceKind* kind : kinds)
    kind->add_moments(spectrum_, bright_.span(), on_device.span());
  const std::vector<double> moments = on_device.to_host();
  const std::vector<kernel::LitCell> bright = bright_.to_host();
  for (std::size_t i = 0; i < bright.size(); ++i) {
    const auto [cell, rate] = bright[i];
    if (rate == 0) continue;
    Emitter emitter = cell_emitter(decomposition_.owned().cell_at(cell),
                                   decomposition_.domain().cells, rate * unit_, spectrum_);
    for (int axis = 0; axis < 3; ++axis) {
      // Just inside, since the next cell may be another rank's.
      emitter.position[axis] += std::clamp(moments[3 * i + axis] / emitter.rate, -0.499, 0.499);
    }
    shining.emitters.push_back(emitter);
  }
  return own_sources_;
}

}  // namespace arc
