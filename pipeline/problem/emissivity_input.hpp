#pragma once

#include "io/ranks/turns.hpp"
#include "problem/run_plan.hpp"

namespace arc {

/// Adds an item of `sources.grids` to the plan. Only its header is read, by one rank. Collective,
/// and so is reading the grid later.
void add_emissivity_grid(const Entry& item, int spectrum, double h, RunPlan& plan, Turns& turns);

/// Warns of grids that do not span the run.
void note_emissivity_span(const Entry& grids, const RunPlan& plan);

}  // namespace arc
