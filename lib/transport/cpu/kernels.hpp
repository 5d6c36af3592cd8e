#pragma once

#include <cstdint>

#include "transport/cell_update.hpp"
#include "transport/ray.hpp"

namespace arc::cpu {

/// The most cells that `Kernels::solve` takes at once.
inline constexpr int tile_extent[3] = {64, 8, 4};

/// The inner loops, in one instruction set.
struct Kernels {
  const char* name;
  /// Walks each ray until it stops in `brick`, in place. Returns the number of segments.
  std::int64_t (*trace)(const kernel::TraceParams& params, const kernel::Layout& brick, float* rays,
                        int count);
  /// Writes four children for each of the records that `parents` lists.
  void (*split)(const kernel::TraceParams& params, const float* rays, const int* parents, int count,
                float* children);
  /// Sets all kernel::tally::count `tallies`.
  void (*solve)(const kernel::ChemistryTask& task, const kernel::Layout& tile, double* tallies);
};

extern const Kernels scalar_kernels;
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;
extern const Kernels neon_kernels;

}  // namespace arc::cpu
