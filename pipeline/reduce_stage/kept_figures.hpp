#pragma once

#include <string>
#include <vector>

#include "reduce_stage/reduce_folder.hpp"
#include "report/figure.hpp"
#include "stage/work_units.hpp"

namespace arc {

/// Gives the root's figures their `svg`, and their files in figures/ in each of `formats`. Those
/// that an earlier run has not drawn are drawn in batches of a few seconds, between which the stage
/// may stop. Returns why some are missing, if they are. Collective.
std::string draw_and_keep(std::vector<Figure>& figures, const std::vector<std::string>& formats,
                          ReduceFolder& folder, WorkUnits& units);

}  // namespace arc
