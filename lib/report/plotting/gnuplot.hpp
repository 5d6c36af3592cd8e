#pragma once

#include <string>

#include "report/plotting/drawing_job.hpp"

namespace arc {

/// Any bytes as a gnuplot string, in which nothing is expanded or run.
std::string gnuplot_string(const std::string& text);

std::string gnuplot_script(const DrawingJob& job);

}  // namespace arc
