#pragma once

#include <string>
#include <vector>

#include "manifest/manifest.hpp"

namespace arc {

struct RunPlan;

/// What can be said of a run's results before it starts.
struct OutputForecast {
  double state_bytes = 0;   ///< of all state files
  double reduce_bytes = 0;  ///< of reduce/
  /// Which products the choice of fields rules out.
  std::vector<std::string> notes;
};

OutputForecast forecast_outputs(const Manifest& manifest, const RunPlan& plan);

}  // namespace arc
