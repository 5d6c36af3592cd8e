#pragma once

#include <string>
#include <vector>

#include "evolve/problem.hpp"
#include "io/formats/state_storage.hpp"
#include "manifest/manifest.hpp"

namespace arc {

/// Those that a state file of this problem holds unless it is told otherwise.
std::vector<std::string> fields_of_run(const Problem& problem);

/// The manifest's `output` key.
StateStorage read_state_storage(const Manifest& manifest, const Problem& problem);

}  // namespace arc
