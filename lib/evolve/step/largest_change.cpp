#include "evolve/step/largest_change.hpp"

#include "evolve/step/limits.hpp"
#include "transport/lists/lists.hpp"

namespace arc {

double largest_change(StepControl control, Device& device, const GasPlanes& start,
                      const GasPlanes& end, const kernel::DensityView& density, double column,
                      const Communicator& ranks) {
  const kernel::LargestChange change{start[gas_field::hi].span(),
                                     end[gas_field::hi].span(),
                                     density,
                                     column,
                                     control == StepControl::intensity,
                                     limits::thick_depth,
                                     limits::least_neutral_share};
  return ranks.reduced(
      sum_over_items(device, change.before.size(), change, kernel::Fold::largest)[0],
      Reduction::max);
}

}  // namespace arc
