#pragma once

#include <string>
#include <vector>

#include "manifest/manifest.hpp"
#include "reduce/options.hpp"
#include "report/report.hpp"

namespace arc {

/// The manifest's `reduce` key.
struct ReduceSettings {
  ReduceOptions options;
  bool csv = false;
  bool report = true;
  std::vector<std::string> figure_formats;  ///< empty: no files
  std::string label;                        ///< empty if none was given
};

/// Rejects with all problems at once.
ReduceSettings read_reduce_settings(const Manifest& manifest);

/// The runs of `reduce.compare`, which must be cosmological if this one is. Adds the files read to
/// `inputs`.
std::vector<Overlay> read_overlays(const Manifest& manifest, bool cosmological,
                                   std::vector<Path>& inputs);

/// The name of the output folder that holds `reduce_folder`.
std::string default_run_label(const Path& reduce_folder);

}  // namespace arc
