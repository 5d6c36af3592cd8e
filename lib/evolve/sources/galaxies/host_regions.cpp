#include "evolve/sources/galaxies/host_regions.hpp"

#include "core/log.hpp"
#include "fourier/grid_filter.hpp"
#include "physics/sources/conditional_light.hpp"

namespace arc {

double host_window_variance(const Problem& problem, const LinearTheory& theory,
                            double last_redshift) {
  const UnresolvedHalos& halos = problem.sources.unresolved.value();
  const double cell = problem.box_size / problem.cells / constants::megaparsec;
  double variance = halos.window_variance * cell * cell;
  for (const HaloPopulation& population : problem.sources.populations) {
    variance = std::max(variance, least_window_variance(theory, halos, population, last_redshift));
  }
  return variance;
}

HostRegions::HostRegions(const Problem& problem, const LinearTheory& theory, Device& device,
                         const Decomposition& decomposition, const Epochs& epochs,
                         const Matter& matter)
    : device_(device), decomposition_(decomposition), matter_(matter) {
  const UnresolvedHalos& halos = problem.sources.unresolved.value();
  const double cell = problem.box_size / problem.cells / constants::megaparsec;
  const double own = halos.window_variance * cell * cell;
  const double variance =
      host_window_variance(problem, theory, epochs.redshift(epochs.count() - 1));
  volume_ = volume_of_window(variance);
  added_variance_ = (variance - own) / (cell * cell);
  if (added_variance_ == 0) return;
  log::info(
      "a cell is too light for the unresolved halos, so they follow the density smoothed over "
      "{:.3g} cMpc",
      std::sqrt(variance - own));
}

std::vector<float> HostRegions::smoothed(const DeviceArray<float>& overdensity) const {
  const kernel::Domain& domain = decomposition_.domain();
  const GridFilter filter(domain.cells, domain.periodic, decomposition_.ranks());
  // Diffusion between neighbouring cells. Unlike a Gaussian's that is cut off at the shortest wave,
  // its kernel is positive.
  std::vector<double> gain(domain.cells);
  for (int i = 0; i < domain.cells; ++i) {
    gain[i] = std::exp(added_variance_ * (std::cos(filter.wave_number(i)) - 1));
  }
  GridPart part;
  if (decomposition_.is_first_replica()) {
    part = {decomposition_.owned(), overdensity.to_host()};
  }
  const auto product = [&](int x, int y, int z) { return gain[x] * gain[y] * gain[z]; };
  return filter.apply(std::move(part), product, decomposition_.owned()).values;
}

void HostRegions::move_to(double time) {
  const int first = matter_.first_epoch();
  if (slots_[1].epoch == first) std::swap(slots_[0], slots_[1]);
  for (int slot = 0; slot < (matter_.is_between_epochs() ? 2 : 1); ++slot) {
    Slot& held = slots_[slot];
    if (std::exchange(held.epoch, first + slot) != first + slot && added_variance_ > 0) {
      held.values = {};
      held.values = {device_, smoothed(matter_.overdensity(slot))};
    }
    view_.epoch[slot] = (added_variance_ > 0 ? held.values : matter_.overdensity(slot)).span();
  }
  if (!matter_.is_between_epochs()) view_.epoch[1] = view_.epoch[0];
  for (const int slot : {0, 1})
    view_.weight[slot] = static_cast<float>(matter_.weights(time)[slot]);
}

}  // namespace arc
