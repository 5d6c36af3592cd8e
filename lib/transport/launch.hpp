#pragma once

#include <algorithm>
#include <cstdint>
#include <variant>

#include "core/box.hpp"
#include "transport/cells/flow_kernels.hpp"
#include "transport/cells/grid_kernels.hpp"
#include "transport/rays/root_kernels.hpp"
#include "transport/rays/thin_kernels.hpp"
#include "transport/sources/listed_kernels.hpp"
#include "transport/sources/valve_kernels.hpp"
#include "transport/sweep/slab_kernels.hpp"

// The kernels that Device::run takes, and how they are launched.
namespace arc {

namespace kernel {

/// Each is called as kernel(x, y, z). One whose call is a long loop says `is_heavy`.
using AnyKernel = std::variant<
    // The light's arrays.
    MoveStrips<float>, MoveStrips<double>, FillRows, SumLines, ClearFlux, MoveBlock<float>,
    MoveBlock<double>, MoveBlock<double, float>, DrainMargin, SetInstantOpacity, MatchReference,
    SurveyShells, ShineThinRow, EachItem<MakeRootRays>,
    // The gas.
    MeasureRate, MeasureAbsorberRate, MeasureAbsorbers, MeasureInflow, MixFlushedCell, MoveGas,
    SwapHeat, SumRuns<SumGas>, SumRuns<LargestChange>, FoldRows,
    // Emission grids.
    SumRuns<SumEmission>, SumRuns<CountBrightCells>, EachItem<ListBrightCells>,
    EachItem<TakeOutCells>, SumRuns<AddBlendedGrids>, SumRuns<AddListed<PointList>>,
    SumRuns<AddListed<HaloList>>, EachItem<AddMoments<PointList>>, EachItem<AddMoments<HaloList>>,
    // Galaxies.
    EachItem<RateHalos>, EachItem<NoteHeating>, EachItem<HeatHalos>, SumRuns<SumStarFormation>,
    SumRuns<FillUnresolved>, EachItem<AddUnresolved>,
    // Feedback.
    EachItem<ResetValves>, EachItem<FillValves>, EachItem<SetCellValves>, EachItem<GuessValves>,
    SumRuns<ProposeValves>, EachItem<AdoptValves>>;

}  // namespace kernel

using GridKernel = kernel::AnyKernel;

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
