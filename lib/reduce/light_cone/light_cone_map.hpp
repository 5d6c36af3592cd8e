#pragma once

#include <vector>

#include "reduce/maps/maps.hpp"
#include "reduce/run_outputs.hpp"

namespace arc {

/// A cut through the light cone for the eye: distance to the right, x upward.
struct LightConeMap {
  Map brightness;                 ///< mK
  std::vector<double> redshifts;  ///< of each column
  /// Above 1 if the box is so small that its structure is drawn this many times too long.
  double stretch = 1;
};

LightConeMap empty_cone_map(const RunDescription& run, const std::vector<RunOutput>& outputs);
/// Fills the columns between the output at `position` and the one before.
void add_cone_columns(LightConeMap& map, const RunDescription& run,
                      const std::vector<RunOutput>& outputs, std::size_t position);

}  // namespace arc
