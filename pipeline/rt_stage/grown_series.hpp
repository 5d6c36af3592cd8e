#pragma once

// What new snapshots mean for a transfer that has begun. Between two epochs the solver reads both,
// and for the halos' growth up to two more, so its last steps depend on where the series ends.

#include <string>

#include "checkpoint/checkpoint_file.hpp"
#include "rt_stage/rt_setup.hpp"

namespace arc {

/// Why the steps up to a checkpoint are not those of a run over the present series; or empty.
std::string effect_of_new_epochs(const CheckpointHeader& header, const RtSetup& setup);

/// True if there are new epochs, all after the checkpoint's last, that leave the early steps alone.
bool only_end_has_changed(const CheckpointHeader& header, const RtSetup& setup);

/// The index of the latest epoch that the steps up to `time` can have asked for.
int furthest_epoch_possible(double time, const RtSetup& setup);

/// True if a step from `start` to `end` reached an epoch from which the next step may ask for one
/// past the last.
bool nears_end_of_series(double start, double end, const RtSetup& setup);

}  // namespace arc
