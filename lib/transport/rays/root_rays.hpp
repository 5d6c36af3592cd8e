#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "physics/sources/emission.hpp"
#include "transport/device_array.hpp"

namespace arc {

/// The first rays of one source, before they are made.
struct RootPlan {
  kernel::Bundle::Kind kind = kernel::Bundle::Kind::finished;
  int level = 0;
  std::ptrdiff_t count = 0;
  std::vector<float> patterns;
};

/// Rays to be made in one launch.
class RootBatch {
 public:
  /// Moves the last `count` rays of a plan here.
  void take(RootPlan& plan, std::ptrdiff_t count, int words);
  std::ptrdiff_t size() const { return size_; }

 private:
  friend class RootRays;

  std::vector<kernel::Bundle> bundles_;
  std::vector<float> patterns_;
  std::ptrdiff_t size_ = 0;
};

/// Plans the first rays of sources on the host, and makes them on the device. Only a beam's pixels
/// are chosen one by one on the host.
class RootRays {
 public:
  RootRays(Device& device, const kernel::Domain& domain, std::uint64_t seed, int bin_stride);

  int words() const { return words_; }
  /// The table that a ray's `rotation` word indexes.
  DeviceSpan<const float> rotations() const { return rotations_on_device_.span(); }

  /// The sphere is turned anew in each `step`, and the rays start `distance` cells out. A beam
  /// gets finer pixels along its edge, down to `edge_level`. All `photons` are emitted.
  RootPlan plan(const Emitter& emitter, std::span<const float> photons, std::uint64_t step,
                int level, int edge_level, double distance) const;

  /// One ray along the middle of each row of owned cells that meets the grid's upstream face.
  /// `photons` are those of one ray.
  RootPlan plan(const PlaneWave& wave, std::span<const float> photons) const;

  /// Queues them on the device.
  void start(const RootBatch& batch) const;

 private:
  float* append(std::span<const float> photons, double share, std::vector<float>& rays) const;

  Device& device_;
  kernel::Domain domain_;
  std::uint64_t seed_;
  int words_;
  std::vector<float> rotations_;
  DeviceArray<float> rotations_on_device_;
  DeviceArray<kernel::Root> table_;
};

}  // namespace arc
