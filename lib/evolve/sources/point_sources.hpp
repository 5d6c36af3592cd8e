#pragma once

#include "evolve/problem.hpp"
#include "evolve/sources/source_kind.hpp"

namespace arc {

/// The problem's point sources.
class PointSources final : public SourceKind {
 public:
  PointSources(const Problem& problem, Device& device, const Box& owned)
      : problem_(problem), device_(device), owned_(owned) {
    index();
  }

  /// Call when they have changed.
  void index();

  void prepare(const Interval& span) override { span_ = span; }
  Census census(int spectrum) const override { return groups_[spectrum].census; }
  void add_emitters(const std::vector<bool>& swept, std::vector<Emitter>& emitters) const override;
  double add_rates(int spectrum, double unit, DeviceSpan<float> grid) const override;
  void add_moments(int spectrum, DeviceSpan<const kernel::LitCell> cells,
                   DeviceSpan<double> moments) const override;

 private:
  /// Those of one spectrum.
  struct Group {
    std::vector<int> always_on_rays;
    std::vector<int> others;
    DeviceArray<kernel::PointPart> parts;  ///< of the others, by cell
    Census census;
  };

  void add_parts(const PointSource& source, std::vector<kernel::PointPart>& parts) const;
  kernel::PointList list(int spectrum) const {
    return {groups_[spectrum].parts.span(), span_.start, span_.end};
  }

  const Problem& problem_;
  Device& device_;
  Box owned_;
  std::vector<Group> groups_;
  Interval span_;
};

}  // namespace arc
