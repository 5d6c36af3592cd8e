#include "reduce/run_outputs.hpp"

#include <boost/filesystem/operations.hpp>
#include <cmath>

#include "core/constants.hpp"
#include "core/errors.hpp"
#include "core/log.hpp"
#include "io/formats/state_file.hpp"

namespace arc {
namespace {

bool nearly_equal(double a, double b) {
  return std::abs(a - b) <= 1e-9 * std::max(std::abs(a), std::abs(b));
}

RunHistory read_checked_history(const Path& path) {
  if (!fs::exists(path)) {
    reject("{}: no such file, so there is nothing to reduce yet; run arc-rt first", path.string());
  }
  RunHistory contents = read_history_file(path);
  std::vector<std::string> needed{"time", "x_HII_volume", "x_HII_mass"};
  if (contents.run.cosmology) needed.insert(needed.end(), {"redshift", "x_HI_mass"});
  for (const auto& name : needed) {
    if (contents.history.find(name) == nullptr) {
      reject("{}: /history has no column {}; run arc-rt again", path.string(), name);
    }
  }
  return contents;
}

}  // namespace

RunOutputs find_run_outputs(const Path& rt_folder) {
  RunOutputs found{read_checked_history(rt_folder / history_file_name)};
  const RunDescription& run = found.contents.run;
  const auto& planned = found.contents.output_times;
  const double reached = found.contents.history.find("time")->values.back() * constants::megayear;

  for (int index = 0; index < static_cast<int>(planned.size()); ++index) {
    if (planned[index] > reached && !nearly_equal(planned[index], reached)) break;
    const Path path = rt_folder / state_file_name(index);
    if (!fs::exists(path)) {
      log::warn("{} is missing, and is left out", path.string());
      continue;
    }
    const StateFileReader state(path);
    const StateHeader& header = state.header();
    if (header.run.cells != run.cells || !nearly_equal(header.run.box_size, run.box_size) ||
        !nearly_equal(header.time, planned[index])) {
      reject(
          "{}: its grid or its time is not that of output {} in {}, so it is from another run; "
          "remove it and run arc-rt again",
          path.string(), index, history_file_name);
    }
    found.fields.add_file(state);
    found.outputs.push_back({index, path, header.time, header.redshift});
  }
  found.partial = found.outputs.size() < planned.size();
  return found;
}

}  // namespace arc
