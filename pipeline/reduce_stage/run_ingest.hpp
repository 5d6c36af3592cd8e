#pragma once

#include "stage/stage.hpp"

namespace arc {

/// The ingest that the run in `rt_folder` was made from: the `given` one, or else the one that
/// arc-rt read, or the one beside it. Empty if that is gone or has been made anew from other
/// inputs. Rejects a given folder that is not the run's. On this rank alone.
Path ingest_of_run(const Path& rt_folder, const Manifest& run, const Json& history_record,
                   const Path& given);

/// That ingest's epoch files, without any that it has gained since the run ended. Collective.
std::vector<Path> epochs_of_run(const Path& rt_folder, const Path& ingest_folder,
                                const Communicator& ranks);

}  // namespace arc
