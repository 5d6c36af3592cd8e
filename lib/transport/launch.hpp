#pragma once

#include <algorithm>
#include <cstdint>
#include <variant>

#include "core/box.hpp"
#include "transport/cells/flow_kernels.hpp"
#include "transport/cells/grid_kernels.hpp"
#include "transport/lists/list_kernels.hpp"
#include "transport/rays/root_kernels.hpp"
#include "transport/rays/thin_kernels.hpp"
#include "transport/sweep/slab_kernels.hpp"

// The kernels that Device::run takes, and how they are launched.
namespace arc {

/// Each is called as kernel(x, y, z). One whose call is a long loop says `is_heavy`.
using GridKernel =
    std::variant<kernel::MoveStrips<float>, kernel::MoveStrips<double>, kernel::FillRows,
                 kernel::SumLines, kernel::ClearFlux, kernel::MoveBlock<float>,
                 kernel::MoveBlock<double>, kernel::MoveBlock<double, float>, kernel::DrainMargin,
                 kernel::SetInstantOpacity, kernel::MatchReference, kernel::MeasureRate,
                 kernel::MeasureAbsorberRate, kernel::MeasureAbsorbers, kernel::MeasureInflow,
                 kernel::MixFlushedCell, kernel::MoveGas, kernel::SwapHeat, kernel::SurveyShells,
                 kernel::ShineThinRow, kernel::FoldRows, kernel::EachItem<kernel::MakeRootRays>>;

template <class Kernel>
concept is_heavy = Kernel::is_heavy;

/// How a box's rows are shared among the host's threads. A GPU takes a thread for each cell.
struct Launch {
  bool on_all_threads;
  int rows_per_turn;
};

template <class Kernel>
Launch launch_of(const Box& box) {
  // Waking threads costs more than this many light calls do.
  constexpr std::size_t few_cells = 8192;
  const std::int64_t rows = std::int64_t{box.extent(1)} * box.extent(2);
  return {box.volume() > few_cells || (is_heavy<Kernel> && rows > 1),
          static_cast<int>(std::clamp<std::int64_t>(rows / 256, 1, 64))};
}

}  // namespace arc
