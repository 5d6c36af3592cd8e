#include "rt_stage/resumption.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/constants.hpp"
#include "core/log.hpp"
#include "rt_stage/grown_series.hpp"
#include "stage/folder_files.hpp"
#include "stage/series_growth.hpp"

namespace arc {
namespace {

/// Steps end at the outputs, so those up to a checkpoint are part of how it came about.
std::string output_conflict(const CheckpointHeader& header, const RunPlan& plan) {
  const auto shown = [&](double time) {
    return plan.problem.cosmology ? fmt::format("z = {:.6g}", plan.redshift_at(time))
                                  : fmt::format("{:.6g} Myr", time / constants::megayear);
  };
  const std::vector<double>& times = plan.output_times;
  const std::size_t written = header.outputs.size();
  for (std::size_t index = 0; index < written; ++index) {
    const double time = header.outputs[index].time;
    if (index < times.size() && is_same_time(time, times[index])) continue;
    return fmt::format("time.outputs[{}]: was {}, is now {}", index, shown(time),
                       index < times.size() ? shown(times[index]) : "absent");
  }
  const double next = times[std::min(written, times.size() - 1)];
  if (next >= header.time || is_same_time(next, header.time)) return "";
  return fmt::format("time.outputs: {} is behind the run, which has reached {}", shown(next),
                     shown(header.time));
}

}  // namespace

bool is_same_time(double first, double second) {
  return std::abs(first - second) <= 1e-12 * std::abs(second);
}

std::vector<std::string> changes_since(const CheckpointHeader& header, const RtSetup& setup) {
  auto conflicts = basis_changes(
      header.basis, without_new_epochs(setup.physics, header.basis, setup.epoch_of_input));
  if (!conflicts.empty()) return conflicts;
  if (auto conflict = output_conflict(header, setup.plan); !conflict.empty()) return {conflict};
  return {};
}

std::vector<std::string> conflicts_with(const CheckpointHeader& header, const RtSetup& setup) {
  if (auto changes = changes_since(header, setup); !changes.empty()) return changes;
  if (auto effect = effect_of_new_epochs(header, setup); !effect.empty()) return {effect};
  return {};
}

bool ended_run(const CheckpointHeader& header, const Json& record) {
  Json physics = record;
  physics["parameters"]["time"].erase("outputs");
  return basis_changes(header.basis, recorded_basis(physics, "")).empty();
}

ResumePoints::ResumePoints(const std::optional<Checkpoint>& latest,
                           const CheckpointFolder& checkpoints, const RtSetup& setup,
                           const StageContext& context) {
  if (!latest) return;
  std::vector<Path> files;
  for (std::size_t index = 0; index < latest->header.outputs.size(); ++index) {
    files.push_back(numbered_file(context.folder, "state", static_cast<int>(index)));
  }
  const auto states =
      DigestMemory(context.folder, context.ranks)
          .digests(files, recorded_files(read_stage_record(context.folder, context.ranks),
                                         "outputs", context.folder));

  for (auto next = latest; next; next = checkpoints.latest(next->header.step)) {
    if (!conflicts_with(next->header, setup).empty()) continue;
    Point& point = points_.emplace_back(Point{*next});
    for (std::size_t index = 0; index < next->header.outputs.size(); ++index) {
      if (states.at(index).digest == next->header.outputs[index].digest) continue;
      point.outputs_needed = index + 1;
      if (points_.size() > 1) continue;
      log::warn("{} {}, so it will be computed again", files[index].string(),
                states[index].digest.empty() ? "is missing" : "has changed");
    }
    if (point.outputs_needed == 0) break;
  }
}

const Checkpoint* ResumePoints::best(std::int64_t step, std::size_t outputs) const {
  for (const Point& point : points_) {
    if (point.checkpoint.header.step > step && point.outputs_needed <= outputs) {
      return &point.checkpoint;
    }
  }
  return nullptr;
}

}  // namespace arc
