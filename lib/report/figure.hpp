#pragma once

#include <string>

#include "report/plotting/panel.hpp"

namespace arc {

/// One picture of the report, described for any program that draws.
struct Figure {
  enum class Section { history, observables, outputs, statistics, photons };

  static constexpr int full_width = 1200;  ///< pixels across the page

  Section section = Section::history;
  std::string name;  ///< the stem of its file
  std::string caption;
  PanelGrid grid;
  int width = full_width / 2;  ///< pixels
  int height = 420;
  int frame = -1;   ///< its place on the slider, if it shows one output
  std::string svg;  ///< once drawn
};

}  // namespace arc
