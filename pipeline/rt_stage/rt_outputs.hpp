#pragma once

// The files under rt/. Every call is collective.

#include <map>
#include <string>
#include <vector>

#include "evolve/simulation.hpp"
#include "problem/run_plan.hpp"
#include "stage/stage.hpp"

namespace arc {

void write_state(const StageContext& context, const RunPlan& plan, std::size_t output,
                 Simulation& simulation);

void write_history(const StageContext& context, const RunPlan& plan, const History& history,
                   const std::map<std::string, double>& timings);

/// Removes stage.json, half-written files, and the states from `first_state` on.
void remove_rt_outputs(const StageContext& context, std::size_t first_state);

/// The history and the states, with their sidecars.
std::vector<Path> rt_output_files(const Path& folder);

}  // namespace arc
