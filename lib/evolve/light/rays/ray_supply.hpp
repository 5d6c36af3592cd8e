#pragma once

#include <span>
#include <vector>

#include "evolve/light/rays/thin_regions.hpp"
#include "evolve/sources/shining.hpp"
#include "transport/rays/root_rays.hpp"

namespace arc {

/// How finely a pass is traced.
struct Resolution {
  int cells = 0;
  double rays_per_cell = 0;
  double flux_limit = 0;
  double max_distance = 0;  ///< cells

  /// Distance x pixel size at which a cell's face holds `rays_per_cell` rays.
  double split_width() const;
  /// About how many rays a source with this share of the light has at most, once they have split.
  double expected_rays(double share) const;
  /// The HEALPix level of its first rays, which start `distance` cells out.
  int first_level(double share, double distance) const;
  /// The level down to which a beam's edge is drawn.
  int edge_level(double share) const;
};

/// Hands out the first rays of a pass in batches, so that the queues keep to their budget.
class RaySupply {
 public:
  RaySupply(const RootRays& roots, const std::vector<std::vector<double>>& spectra,
            const Resolution& resolution, std::uint64_t step, double total_rate);

  /// `regions` is empty, or has one for each emitter.
  void set_emitters(std::span<const Emitter> emitters, std::vector<ThinRegion> regions);
  void add_plane_wave(const PlaneWave& wave);

  bool empty() const { return pending_.empty() && next_ == emitters_.size(); }
  /// Up to `most` rays that are expected to split into about `budget`; at least one, if any is
  /// left.
  RootBatch take(double budget, double most);

 private:
  struct Pending {
    RootPlan plan;
    double offspring = 1;  ///< expected of each of its rays
  };

  /// Plans the next emitters, on all threads.
  void plan_more();
  Pending plan(std::size_t index) const;
  std::vector<float> photons(int spectrum, double rate) const;

  const RootRays& roots_;
  const std::vector<std::vector<double>>& spectra_;
  Resolution resolution_;
  std::uint64_t step_;
  double total_rate_;
  std::span<const Emitter> emitters_;
  std::vector<ThinRegion> regions_;
  std::size_t next_ = 0;
  std::vector<Pending> pending_;  ///< the next is last
};

}  // namespace arc
