#pragma once

#include <string>

#include "report/plotting/drawing_job.hpp"

namespace arc {

/// The job as JSON, for a file in its folder. Keys and words are the names in panel.hpp. The Python
/// package's arcrt.drawing reads it.
std::string figure_json(const DrawingJob& job);

}  // namespace arc
