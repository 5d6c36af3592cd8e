#include "reduce/reduced_run.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/errors.hpp"
#include "core/memory.hpp"
#include "reduce/distributions/histograms.hpp"
#include "reduce/history/history_table.hpp"

namespace arc {
namespace {

/// A run that is going may change between two ranks' looks at its folder, so only the root looks.
/// The others learn what they need to open the state files.
RunOutputs outputs_seen_by_root(const Path& rt_folder, const Communicator& ranks) {
  RunOutputs found;
  ranks.on_root([&] { found = find_run_outputs(rt_folder); });
  const auto share = [&](auto& value) {
    static_assert(std::is_trivially_copyable_v<std::remove_reference_t<decltype(value)>>);
    ranks.broadcast(std::as_writable_bytes(std::span(&value, 1)));
  };
  share(found.contents.run);
  share(found.contents.main_source);
  share(found.partial);
  share(found.fields);
  std::size_t count = found.outputs.size();
  share(count);
  found.outputs.resize(count);
  for (RunOutput& output : found.outputs) {
    share(output.index);
    share(output.time);
    share(output.redshift);
    std::string path = output.path.string();
    ranks.broadcast(path);
    output.path = path;
  }
  return found;
}

Viewpoint choose_viewpoint(const RunOutputs& found, const ReduceOptions& options) {
  const auto center = options.center ? options.center : found.contents.main_source;
  Viewpoint view;
  if (center) view.center = *center;
  view.profiles = options.profiles.value_or(center.has_value());
  if (found.outputs.size() > 16) view.map_side = 256;  // keeps the page small
  return view;
}

/// A rank holds up to three slabs of floats, or six for the observables that need velocities, and a
/// one-bit mask of the whole grid.
void require_room(const RunDescription& run, const ReduceOptions& options,
                  const Communicator& ranks) {
  const double mask = options.bubbles ? Box::cube(run.cells).volume() / 8.0 : 0;
  const ObservableOptions& wanted = options.observables;
  const bool moves = wanted.forest || wanted.damping_wings || wanted.redshift_space ||
                     wanted.spin_temperature || wanted.ksz;
  const double slabs = run.cosmology && moves ? 6 : 3;
  const double mine = slabs * sizeof(float) * slab(run.cells, ranks.size(), ranks.rank()).volume();
  const double on_node = ranks.on_this_node().reduced(mine + mask, Reduction::sum);
  ranks.together(
      [&] { require_memory(on_node, fmt::format("reducing a grid of {}^3 cells", run.cells)); });
}

void append_rows(EcsvTable& table, const EcsvTable& more, const RunOutput& output) {
  if (table.rows() == 0) {
    table = more;
    return;
  }
  if (more.columns.size() != table.columns.size()) {
    reject("{}: it has other fields than the earlier outputs; remove it and run arc-rt again",
           output.path.string());
  }
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    EcsvColumn& column = table.columns[i];
    const EcsvColumn& added = more.columns[i];
    column.values.insert(column.values.end(), added.values.begin(), added.values.end());
    column.texts.insert(column.texts.end(), added.texts.begin(), added.texts.end());
  }
}

}  // namespace

EcsvTable ReducedRun::rows_of(const std::string& table, const RunOutput& output) const {
  const auto found = tables.find(table);
  if (found == tables.end()) return {};
  const auto& indices = found->second["output"];
  const auto [first, last] = std::equal_range(indices.begin(), indices.end(), output.index);
  const auto from = first - indices.begin();
  const auto to = last - indices.begin();
  EcsvTable part;
  for (const EcsvColumn& column : found->second.columns) {
    part.columns.push_back({column.name, column.unit, column.description, column.kind});
    if (column.kind == EcsvColumn::Kind::text) {
      part.columns.back().texts.assign(column.texts.begin() + from, column.texts.begin() + to);
    } else {
      part.columns.back().values.assign(column.values.begin() + from, column.values.begin() + to);
    }
  }
  return part;
}

EcsvTable ReducedRun::labelled(EcsvTable table, std::size_t rows, const RunOutput& output) const {
  const auto repeated = [&](double value) { return std::vector<double>(rows, value); };
  table.columns.insert(table.columns.begin(), {"output", "", "NNN of rt/state_NNN.h5",
                                               EcsvColumn::Kind::count, repeated(output.index)});
  table.columns.push_back({"time", "Myr", "Since the start", EcsvColumn::Kind::real,
                           repeated(output.time / constants::megayear)});
  if (run().cosmology) {
    table.columns.push_back(
        {"redshift", "", "Of the output", EcsvColumn::Kind::real, repeated(output.redshift)});
  }
  return table;
}

void ReducedRun::add_rows(const std::string& table, const EcsvTable& rows,
                          const RunOutput& output) {
  append_rows(tables[table], rows, output);
}

ReducedRun begin_reduction(const Path& rt_folder, ReduceOptions& options,
                           const Communicator& ranks) {
  ReducedRun reduced{outputs_seen_by_root(rt_folder, ranks)};
  reduced.observed.notes =
      limit_to_fields(options, reduced.fields, reduced.run().cosmology.has_value());
  if (!reduced.outputs.empty()) require_room(reduced.run(), options, ranks);
  reduced.view = choose_viewpoint(reduced, options);
  ranks.on_root([&] { reduced.history = history_table(reduced.contents, options); });
  if (options.histograms) reduced.tables["histograms"] = reduced.labelled(histogram_table(), 0, {});
  return reduced;
}

}  // namespace arc
