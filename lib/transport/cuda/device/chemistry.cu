#include "cuda/device/chemistry.hpp"
#include "transport/cells/cell_update.hpp"

namespace arc::ARC_GPU {

template <int bin_capacity>
struct SolveCells {
  kernel::ChemistryTask task;
  std::ptrdiff_t threads;
  DeviceSpan<double> partial;

  ARC_HD void operator()(std::ptrdiff_t thread) const {
    const kernel::Layout& owned = task.domain.owned;
    const std::ptrdiff_t cells = owned.stride(2) * (owned.high[2] - owned.low[2]);
    const auto place = [this](int x, int y, int z) { return task.domain.stored.offset(x, y, z); };
    for (std::ptrdiff_t i = thread; i < cells; i += threads) {
      float counted[kernel::tally::count];
      kernel::update_cell<float, bin_capacity>(task, i, at_cell(owned, i, place), true,
                                               kernel::most_subcycles, counted);
      for (int k = 0; k < kernel::tally::count; ++k) partial[k * threads + thread] += counted[k];
    }
  }
};

void launch_chemistry(const kernel::ChemistryTask& task, std::ptrdiff_t threads,
                      DeviceSpan<double> partial) {
  if (task.radiation.bin_stride <= few_bins) {
    launch(threads, SolveCells<few_bins>{task, threads, partial});
  } else {
    launch(threads, SolveCells<max_bins>{task, threads, partial});
  }
}

}  // namespace arc::ARC_GPU
