#pragma once

#include <string>
#include <vector>

#include "solver_support/memory_run.hpp"

// Problems small enough to interpret.
namespace arc::test {

/// Halos on rays in hydrogen and helium that flows, with a background.
Setup halos_on_rays(int cells);
/// Many point sources on the sweep, in an open box.
Setup swept_points(int cells);
/// Galaxies in catalogs and below their limit, with photoheating, absorbers and flowing gas.
Setup galaxies_with_feedback(int cells);

struct SmallProblem {
  std::string name;
  Setup setup;
  int steps = 0;
};

/// Between them they launch every kernel.
std::vector<SmallProblem> small_problems();

/// Takes the problem's steps, and gives the fields after them.
Result simulate_steps(const SmallProblem& problem, const Execution& execution);

}  // namespace arc::test
