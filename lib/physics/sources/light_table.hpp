#pragma once

#include "core/kernel/device_span.hpp"
#include "core/kernel/exp_log.hpp"

namespace arc::kernel {

/// A place among the nodes of an axis.
struct NodePlace {
  int node = 0;
  float beyond = 0;  ///< from 0 to 1
};

ARC_HD NodePlace node_place(float steps, int nodes) {
  const int node = lesser(static_cast<int>(steps), nodes - 2);
  return {node, lesser(steps - static_cast<float>(node), 1.0F)};
}

/// What ConditionalLight tabulates: ln of a region's emissivity over the mean of the universe
/// without photoheating.
struct LightTable {
  static constexpr int density_nodes = 200;
  static constexpr float least_density = 0.01F;
  static constexpr float most_density = 1000;
  static constexpr float per_density_step = (density_nodes - 1) / 11.512925F;  // ln(most / least)
  static constexpr int turnover_nodes = 64;

  DeviceSpan<const float> log_ratio;  ///< [turnover][density]
  float per_turnover;                 ///< 1 / the first node's mass
  float per_turnover_step;

  /// Of a mass above the first.
  ARC_HD NodePlace turnover_place(float mass) const {
    return node_place(natural_log(mass * per_turnover) * per_turnover_step, turnover_nodes);
  }
};

/// That ratio for one region.
class RegionLight {
 public:
  ARC_HD RegionLight(const LightTable& table, float overdensity)
      : table_(table.log_ratio.data()),
        held_(held_between(overdensity, LightTable::least_density, LightTable::most_density)),
        excess_(greater(overdensity, 0.0F) / held_),
        place_(node_place(
            natural_log(held_ / LightTable::least_density) * LightTable::per_density_step,
            LightTable::density_nodes)) {}

  ARC_HD float unheated() const { return excess_ * exponential(log_at(0)); }
  ARC_HD float heated(const NodePlace& turnover) const {
    const float low = log_at(turnover.node);
    return excess_ * exponential(low + turnover.beyond * (log_at(turnover.node + 1) - low));
  }

 private:
  ARC_HD float log_at(int turnover) const {
    const float* pair = table_ + turnover * LightTable::density_nodes + place_.node;
    return pair[0] + place_.beyond * (pair[1] - pair[0]);
  }

  const float* table_;
  float held_;
  float excess_;  ///< beyond the table the light goes as the density
  NodePlace place_;
};

}  // namespace arc::kernel
