#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/text/ecsv.hpp"
#include "parallel/communicator.hpp"
#include "reduce/distributions/output_statistics.hpp"
#include "reduce/light_cone/light_cone_map.hpp"
#include "reduce/options.hpp"
#include "reduce/run_outputs.hpp"

namespace arc {

/// What the observables add to the tables.
struct ObservableResults {
  std::vector<std::string> warnings;
  std::vector<std::string> notes;  ///< what was assumed, and what was skipped
  std::string signal_effects;      ///< what the observed 21-cm signal includes, in words
  std::vector<Map> signal_maps;    ///< mK, one per output, if there is a spin temperature
  std::optional<double> forest_rescale;
  EcsvTable spectra;                             ///< of the last output
  Map ksz_map;                                   ///< uK
  double ksz_side = 0;                           ///< degrees
  std::optional<double> ksz_3000, ksz_3000_box;  ///< D_ell, uK^2
};

/// All statistics of a run, none of which grows with the volume of the grid. Only the root has the
/// history, the tables and the slices.
struct ReducedRun : RunOutputs {
  Viewpoint view;
  EcsvTable history;  ///< row 0 is the initial state
  /// By the stem of their file names, with rows for every output.
  std::map<std::string, EcsvTable> tables;
  std::vector<SliceMaps> slices;  ///< one per output
  LightConeMap cone_map;
  ObservableResults observed;

  const RunDescription& run() const { return contents.run; }
  bool has_light_cone() const { return run().cosmology && outputs.size() >= 2; }
  /// The rows of one of `tables` that belong to an output; no columns if there is no such table.
  EcsvTable rows_of(const std::string& table, const RunOutput& output) const;
  /// Says on each of a table's rows which output it is from.
  EcsvTable labelled(EcsvTable table, std::size_t rows, const RunOutput& output) const;
  /// Appends an output's labelled rows to one of `tables`.
  void add_rows(const std::string& table, const EcsvTable& rows, const RunOutput& output);
};

/// What `rt_folder` holds now, with its history and none of its outputs reduced. Switches off the
/// `options` that its state files lack a field for. Collective.
ReducedRun begin_reduction(const Path& rt_folder, ReduceOptions& options,
                           const Communicator& ranks);

}  // namespace arc
