#pragma once

#include <string>
#include <vector>

#include "io/files/path.hpp"
#include "io/formats/history_file.hpp"
#include "reduce/stored_fields.hpp"

namespace arc {

/// A state file of the run.
struct RunOutput {
  int index = 0;
  Path path;
  double time = 0;  ///< s since the start
  double redshift = 0;
  double mean_density = 0;  ///< n_H, proper 1/cm^3; known once the output has been reduced
  std::string digest;       ///< of the file; the stage fills it in
};

/// What a run's folder holds at one moment.
struct RunOutputs {
  RunHistory contents;
  std::vector<RunOutput> outputs;
  /// The history ends before the last planned output, or a state file is missing.
  bool partial = false;
  StoredFields fields;
};

/// Reads the history, and finds the state files that it has reached. Rejects files that belong to
/// another run.
RunOutputs find_run_outputs(const Path& rt_folder);

}  // namespace arc
