#include "evolve/sources/point_sources.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"

namespace arc {
namespace {

/// A coordinate this close to a whole number of cells lies on a face.
constexpr double on_face = 1e-9;

/// The sweep would put all the light of a source on an open face inside the box.
bool needs_rays(const PointSource& point, const Problem& problem) {
  const auto on_box_face = [&](double x) { return std::min(x, 1 - x) * problem.cells < on_face; };
  return point.half_angle < constants::pi ||
         (!problem.periodic && std::ranges::any_of(point.position, on_box_face));
}

}  // namespace

void PointSources::index() {
  groups_ = std::vector<Group>(problem_.spectra.size());
  std::vector<std::vector<kernel::PointPart>> parts(groups_.size());
  const std::vector<PointSource>& points = problem_.sources.points;
  for (int i = 0; i < std::ssize(points); ++i) {
    const PointSource& point = points[i];
    Group& group = groups_[point.spectrum];
    const bool on_rays = problem_.transport == Transport::rays || needs_rays(point, problem_);
    if (owned_.contains(cell_of(point.position, problem_.cells))) {
      (on_rays ? group.always_on_rays : group.others).push_back(i);
    }
    if (!on_rays && point.rate > 0) add_parts(point, parts[point.spectrum]);
  }
  for (std::size_t spectrum = 0; spectrum < groups_.size(); ++spectrum) {
    Group& group = groups_[spectrum];
    std::ranges::stable_sort(parts[spectrum], {}, &kernel::PointPart::cell);
    for (const kernel::PointPart& part : parts[spectrum]) {
      group.census = {group.census.count + part.share, group.census.rate + part.rate};
    }
    group.parts = {device_, parts[spectrum]};
  }
}

void PointSources::add_parts(const PointSource& source,
                             std::vector<kernel::PointPart>& parts) const {
  const int cells = problem_.cells;
  Box touched;
  for (int axis = 0; axis < 3; ++axis) {
    touched.low[axis] = static_cast<int>(std::floor(source.position[axis] * cells - on_face));
    touched.high[axis] = static_cast<int>(source.position[axis] * cells + on_face) + 1;
  }
  const float share = 1.0F / static_cast<float>(touched.volume());
  for (std::size_t place = 0; place < touched.volume(); ++place) {
    Index3 cell = touched.cell_at(place);
    kernel::PointPart part{0,    source.rate * share, source.schedule.on, source.schedule.off, {},
                           share};
    for (int axis = 0; axis < 3; ++axis) {
      part.offset[axis] = static_cast<float>(source.position[axis] * cells - cell[axis] - 0.5);
      cell[axis] = (cell[axis] + cells) % cells;
    }
    if (!owned_.contains(cell)) continue;
    part.cell = owned_.offset(cell);
    parts.push_back(part);
  }
}

void PointSources::add_emitters(const std::vector<bool>& swept,
                                std::vector<Emitter>& emitters) const {
  const auto add = [&](const std::vector<int>& points) {
    for (const int index : points) {
      const Emitter emitter = point_emitter(problem_.sources.points[index], index, problem_.cells,
                                            span_.start, span_.end);
      if (emitter.rate > 0) emitters.push_back(emitter);
    }
  };
  for (std::size_t spectrum = 0; spectrum < groups_.size(); ++spectrum) {
    add(groups_[spectrum].always_on_rays);
    if (!swept[spectrum]) add(groups_[spectrum].others);
  }
}

double PointSources::add_rates(int spectrum, double unit, DeviceSpan<float> grid) const {
  return sum_over_items(device_, groups_[spectrum].parts.size(),
                        kernel::AddListed<kernel::PointList>{list(spectrum), 1 / unit, grid})[0];
}

void PointSources::add_moments(int spectrum, DeviceSpan<const kernel::LitCell> cells,
                               DeviceSpan<double> moments) const {
  if (groups_[spectrum].parts.size() == 0) return;
  for_each_item(device_, cells.size(),
                kernel::AddMoments<kernel::PointList>{list(spectrum), cells, moments});
}

}  // namespace arc
