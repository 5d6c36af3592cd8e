#pragma once

#include <algorithm>
#include <map>
#include <string>

#include "io/text/ecsv.hpp"
#include "parallel/communicator.hpp"
#include "reduce/maps/maps.hpp"
#include "reduce/options.hpp"
#include "reduce/run_outputs.hpp"
#include "reduce/stored_fields.hpp"

namespace arc {

/// What one state file reduces to.
struct OutputStatistics {
  /// By the stem of their file names. "outputs" has one row, of single numbers.
  std::map<std::string, EcsvTable> tables;
  double mean_density = 0;
};

/// Where profiles and slices are taken.
struct Viewpoint {
  Vector3 center{0.5, 0.5, 0.5};  ///< box fractions
  bool profiles = false;
  int map_side = 512;  ///< the most pixels across a slice

  /// The z index of the slices.
  int plane(int cells) const { return std::min(static_cast<int>(center[2] * cells), cells - 1); }
};

/// Reads this rank's slab of the fields, a few at a time. Collective.
OutputStatistics reduce_output(const RunOutput& output, const StoredFields& fields,
                               const ReduceOptions& options, const Viewpoint& view,
                               const Communicator& ranks);

/// Of an output whose mean density is known. A field that is not given has an empty map.
SliceMaps cut_slices(const RunOutput& output, const StoredFields& fields, const Viewpoint& view);

}  // namespace arc
