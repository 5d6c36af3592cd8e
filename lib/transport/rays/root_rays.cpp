#include "transport/rays/root_rays.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/constants.hpp"
#include "core/random.hpp"
#include "transport/lists/lists.hpp"
#include "transport/rays/beam_pixels.hpp"

namespace arc {
namespace {

namespace word = kernel::ray_word;
using Kind = kernel::Bundle::Kind;

constexpr int rotation_count = 4096;
/// A ray ends when it has this share of its first photons left.
constexpr float faint_share = 1e-6F;

/// Uniformly random unit quaternions (Shoemake 1992).
std::vector<float> random_rotations(std::uint64_t seed) {
  std::vector<float> rotations;
  RandomStream random(seed);
  for (int i = 0; i < rotation_count; ++i) {
    const double split = random.uniform();
    for (const double radius : {std::sqrt(split), std::sqrt(1 - split)}) {
      const double angle = 2 * constants::pi * random.uniform();
      rotations.push_back(static_cast<float>(radius * std::sin(angle)));
      rotations.push_back(static_cast<float>(radius * std::cos(angle)));
    }
  }
  return rotations;
}

std::vector<kernel::Root> tabulate_pixels() {
  std::vector<kernel::Root> table;
  for (int level = 0; level < kernel::tabulated_levels; ++level) {
    for (std::int64_t number = 0; number < pixel_count(level); ++number) {
      table.push_back(kernel::root_at(level, number));
    }
  }
  return table;
}

}  // namespace

void RootBatch::take(RootPlan& plan, std::ptrdiff_t count, int words) {
  plan.count -= count;
  bundles_.push_back({plan.kind, plan.level, plan.count, size_, std::ssize(patterns_) / words});
  size_ += count;
  const bool each_has_one = plan.kind == Kind::finished;
  const auto first = plan.patterns.begin() + (each_has_one ? plan.count * words : 0);
  patterns_.insert(patterns_.end(), first, first + (each_has_one ? count : 1) * words);
}

RootRays::RootRays(Device& device, const kernel::Domain& domain, std::uint64_t seed, int bin_stride)
    : device_(device),
      domain_(domain),
      seed_(seed),
      words_(kernel::words_per_ray(bin_stride)),
      rotations_(random_rotations(seed)),
      rotations_on_device_(device, rotations_),
      table_(device, tabulate_pixels()) {}

float* RootRays::append(std::span<const float> photons, double share,
                        std::vector<float>& rays) const {
  rays.resize(rays.size() + words_);
  float* ray = &rays[rays.size() - words_];
  float sum = 0;
  for (std::size_t b = 0; b < photons.size(); ++b) {
    sum += ray[word::photons + b] = static_cast<float>(photons[b] * share);
  }
  ray[word::faint] = std::max(sum * faint_share, 1e-30F);
  return ray;
}

RootPlan RootRays::plan(const Emitter& emitter, std::span<const float> photons, std::uint64_t step,
                        int level, int edge_level, double distance) const {
  // Random pixels are the beam itself, so they keep one orientation.
  const std::uint64_t turn = emitter.beam == BeamShape::random_pixels ? 0 : step + 2;
  const auto rotation =
      static_cast<int>(RandomStream(seed_, emitter.key, turn).bits() % rotation_count);
  RootPlan plan{Kind::sphere, level, pixel_count(level)};
  const auto add_pattern = [&](double share) {
    float* ray = append(photons, share, plan.patterns);
    for (int a = 0; a < 3; ++a) ray[word::origin + a] = static_cast<float>(emitter.position[a]);
    ray[word::distance] = static_cast<float>(distance);
    ray[word::rotation] = static_cast<float>(rotation);
    return ray;
  };
  if (emitter.beam == BeamShape::isotropic) {
    add_pattern(1.0 / static_cast<double>(plan.count));
    return plan;
  }

  const std::vector<BeamPixel> pixels =
      beam_pixels(emitter, &rotations_[4 * rotation], seed_, level, edge_level);
  plan = {Kind::finished, 0, std::ssize(pixels)};
  double total = 0;
  for (const BeamPixel& pixel : pixels) total += pixel.weight;
  for (const BeamPixel& pixel : pixels) kernel::aim(pixel.root, add_pattern(pixel.weight / total));
  return plan;
}

RootPlan RootRays::plan(const PlaneWave& wave, std::span<const float> photons) const {
  const Box owned = box_of(domain_.owned);
  const int axis = wave.axis;
  const int upstream = wave.backwards ? domain_.cells - 1 : 0;
  if (upstream < owned.low[axis] || upstream >= owned.high[axis]) return {};
  RootPlan plan{Kind::plane_wave, axis,
                static_cast<std::ptrdiff_t>(owned.volume()) / owned.extent(axis)};
  float* ray = append(photons, 1, plan.patterns);
  ray[word::cell + axis] = static_cast<float>(upstream);
  ray[word::direction + axis] = wave.backwards ? -1 : 1;
  ray[word::origin + axis] = wave.backwards ? static_cast<float>(domain_.cells) : 0;
  return plan;
}

void RootRays::start(const RootBatch& batch) const {
  if (batch.size() == 0) return;
  const std::size_t size = batch.size() * words_;
  const DeviceArray<kernel::Bundle> bundles(device_, batch.bundles_);
  const DeviceArray<float> patterns(device_, batch.patterns_);
  const DeviceArray<float> rays(device_, std::bit_ceil(size));  // of a size that comes again
  for_each_item(device_, batch.size(),
                kernel::MakeRootRays{bundles.span(), patterns.span(), table_.span(), rotations(),
                                     domain_.owned, words_, rays.span()});
  device_.add_rays(rays.span().first(size));
}

}  // namespace arc
