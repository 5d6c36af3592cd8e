#include "evolve/gas/matter.hpp"

#include <algorithm>
#include <numeric>

namespace arc {

Matter::Matter(const Epochs& epochs, const Clock& clock, Device& device,
               const Decomposition& decomposition, bool with_halos)
    : epochs_(epochs),
      clock_(clock),
      device_(device),
      decomposition_(decomposition),
      with_halos_(with_halos) {
  const int count = clock.expands() ? epochs.count() : 1;
  for (int epoch = 0; epoch < count; ++epoch) {
    times_.push_back(count > 1 ? clock.time_of(epochs.redshift(epoch)) : 0);
  }
}

void Matter::load(Slot& slot, int epoch) {
  if (slot.epoch == epoch) return;
  slot = {};
  if (epoch < 0) return;
  double sum = 0;
  const std::vector<float> overdensity = epochs_.overdensity(epoch, decomposition_.owned());
  if (with_halos_) slot.halos = epochs_.halos(epoch, decomposition_.owned());
  decomposition_.ranks().together([&] {
    slot.mean_density = epochs_.mean_density(epoch);
    slot.overdensity = {device_, overdensity};
    if (times_.size() > 1) sum = std::accumulate(overdensity.begin(), overdensity.end(), 0.0);
  });
  slot.epoch = epoch;
  if (times_.size() == 1) return;
  decomposition_.sum_over_subvolumes(std::span(&sum, 1));
  slot.mean_overdensity = sum / Box::cube(decomposition_.domain().cells).volume();
}

void Matter::move_to(double time) {
  const auto later = std::ranges::lower_bound(times_, next_epoch_after(time)) - times_.begin();
  const bool between = later > 0 && later < std::ssize(times_);
  const int early = std::max(static_cast<int>(later) - 1, 0);
  if (slots_[1].epoch == early) std::swap(slots_[0], slots_[1]);
  load(slots_[0], early);
  load(slots_[1], between ? early + 1 : -1);
}

void Matter::forget() {
  slots_ = {};
}

double Matter::next_epoch_after(double time) const {
  // An output at an epoch's redshift may fall a rounding before it.
  const auto later = std::ranges::upper_bound(times_, time * (1 + 1e-9));
  return later == times_.end() ? unbounded : *later;
}

std::array<double, 2> Matter::weights(double time) const {
  if (single()) return {1, 0};
  const double start = times_[slots_[0].epoch];
  const double late = std::clamp((time - start) / (times_[slots_[1].epoch] - start), 0.0, 1.0);
  return {1 - late, late};
}

std::array<double, 2> Matter::masses(double time) const {
  std::array<double, 2> mass = weights(time);
  for (int slot = 0; slot < 2; ++slot) {
    mass[slot] *= slots_[slot].mean_density * slots_[slot].mean_overdensity;
  }
  return mass;
}

double Matter::progress(double time) const {
  const auto [early, late] = masses(time);
  return late > 0 ? late / (early + late) : 0;
}

double Matter::mean_density(double time) const {
  const auto weight = weights(time);
  return (weight[0] * slots_[0].mean_density + weight[1] * slots_[1].mean_density) /
         std::pow(clock_.scale_factor(time), 3);
}

kernel::DensityView Matter::density(const Interval& span) const {
  const double dilution = std::pow(clock_.scale_factor(span.middle()), -3);
  const auto total = [this](double time) { return masses(time)[0] + masses(time)[1]; };
  const double arranged = arranged_at_ && total(*arranged_at_) > 0 ? *arranged_at_ : span.middle();
  const double growth = arranged == span.middle() ? 1 : total(span.middle()) / total(arranged);
  kernel::DensityView view{};
  for (int slot = 0; slot < 2; ++slot) {
    const double mean = slots_[slot].mean_density * dilution;
    view.epoch[slot] = overdensity(slot).span();
    view.weight[slot] = mean * weights(arranged)[slot] * growth;
    view.middle[slot] = mean * weights(span.middle())[slot];
    view.growth[slot] = mean * (weights(span.end)[slot] - weights(span.start)[slot]);
  }
  view.softening = softening * mean_density(span.middle()) + 1e-30;
  view.expansion = 2 * clock_.expansion(span);
  return view;
}

}  // namespace arc
