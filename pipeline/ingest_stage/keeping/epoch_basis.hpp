#pragma once

// What one epoch file depends on.

#include <vector>

#include "ingest_stage/plan.hpp"

namespace arc::ingest {

/// Its parameters: those of the whole ingest without the lists of files, and what the plan has
/// settled for this epoch. Its place in the series is not among them.
Json epoch_parameters(const Manifest& manifest, const IngestPlan& plan, std::size_t index);

/// The files that it reads.
std::vector<Path> epoch_inputs(const EpochPlan& epoch);

/// For each of the survey's inputs, the index of the epoch that reads it, or -1.
std::vector<int> epoch_of_each_input(const IngestPlan& plan);

}  // namespace arc::ingest
