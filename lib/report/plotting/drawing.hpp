#pragma once

#include <string>
#include <vector>

#include "io/files/path.hpp"
#include "report/figure.hpp"

namespace arc {

struct Drawing {
  std::vector<Path> files;
  std::string problem;  ///< why some figures are missing, if they are
};

/// Fills in each figure's `svg`, and leaves NAME.FORMAT in `folder` for each of `formats` (svg,
/// pdf, png). It runs the gnuplot on PATH, or else ARC_DRAW_COMMAND: a JSON list of words, to which
/// the path of a description (figure_json.hpp) is added. A missing or failing program is no error.
Drawing draw_figures(std::vector<Figure>& figures, const Path& folder,
                     const std::vector<std::string>& formats);

}  // namespace arc
