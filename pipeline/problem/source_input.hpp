#pragma once

#include "manifest/entry.hpp"
#include "manifest/messages/problems.hpp"
#include "problem/run_plan.hpp"

namespace arc {

/// `sources.galaxies`, apart from its spectrum.
HaloPopulation read_galaxies(const Entry& entry, const Cosmology& cosmology);

/// The `sources` section: fills the plan's sources, spectra and tables. `h` is 0 if unknown.
void read_sources(const Entry& sources, double h, RunPlan& plan, Problems& problems,
                  const Communicator& ranks);

}  // namespace arc
