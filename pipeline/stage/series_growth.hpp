#pragma once

// A series of epochs that has gained some since an ingest or a transfer was made from it.

#include <optional>
#include <vector>

#include "stage/stage_record.hpp"

namespace arc {

/// The redshifts of the epochs, falling; none in a static run.
std::vector<double> epoch_redshifts(const StageBasis& basis);

/// The index of the first epoch of `now` that `before` lacks.
std::optional<std::size_t> first_new_epoch(const StageBasis& before, const StageBasis& now);

/// `now` as it would be without the epochs that `before` lacks, so that whatever still differs is a
/// change to the old series. `epoch_of_input` tells, for each input of the ingest, the index of the
/// epoch that reads it, or -1.
StageBasis without_new_epochs(const StageBasis& now, const StageBasis& before,
                              const std::vector<int>& epoch_of_input);

}  // namespace arc
