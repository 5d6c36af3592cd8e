#include "transport/rays/beam_pixels.hpp"

#include <algorithm>
#include <cmath>

#include "core/random.hpp"

namespace arc {
namespace {

/// The half-angle of a cone, or of each half of a bicone.
double half_angle(const Emitter& emitter) {
  const double cones = emitter.beam == BeamShape::bicone ? 2 : 1;
  return 2 * std::asin(std::sqrt(emitter.open_fraction / cones));
}

BeamPixel turned(const kernel::Pixel<float>& pixel, const float* quaternion) {
  BeamPixel result{{pixel, {}}, static_cast<double>(pixel.size) * pixel.size};
  kernel::pixel_direction(pixel, result.root.direction);
  kernel::rotate(quaternion, result.root.direction);
  return result;
}

void cover_cone(const Emitter& emitter, const kernel::Pixel<float>& pixel, const float* quaternion,
                float largest, float smallest, std::vector<BeamPixel>& pixels) {
  const BeamPixel whole = turned(pixel, quaternion);
  const auto& [x, y, z] = whole.root.direction;
  const auto& [u, v, w] = emitter.axis;
  const double along = x * u + y * v + z * w;
  const double angle = std::atan2(std::hypot(y * w - z * v, z * u - x * w, x * v - y * u),
                                  emitter.beam == BeamShape::bicone ? std::abs(along) : along);
  const double outside = angle - half_angle(emitter);
  const double radius = 1.07 * pixel.size;  // no corner is farther from the centre
  if (outside > radius) return;
  if (pixel.size <= largest && (outside < -radius || pixel.size <= smallest)) {
    if (outside < 0) pixels.push_back(whole);
    return;
  }
  for (int k = 0; k < 4; ++k) {
    cover_cone(emitter, kernel::child_pixel(pixel, k), quaternion, largest, smallest, pixels);
  }
}

std::vector<BeamPixel> random_pixels(const Emitter& emitter, const float* quaternion,
                                     std::uint64_t seed) {
  int level = 1;
  while (level < 8 && emitter.open_fraction * pixel_count(level) < 4) ++level;
  RandomStream random(seed, emitter.key, 1);
  std::vector<std::int64_t> chosen;
  std::vector<BeamPixel> pixels;
  for (double left = emitter.open_fraction * pixel_count(level); left > 1e-9;) {
    const auto number = static_cast<std::int64_t>(random.uniform() * pixel_count(level));
    if (std::ranges::count(chosen, number) > 0) continue;
    chosen.push_back(number);
    pixels.push_back(turned(kernel::nested_pixel(level, number), quaternion));
    pixels.back().weight = std::min(left--, 1.0);
  }
  return pixels;
}

}  // namespace

std::vector<BeamPixel> beam_pixels(const Emitter& emitter, const float* quaternion,
                                   std::uint64_t seed, int level, int edge_level) {
  if (emitter.beam == BeamShape::random_pixels) return random_pixels(emitter, quaternion, seed);
  // However narrow the cone, several pixels lie across it.
  const auto smallest = static_cast<float>(
      std::max(std::min(std::ldexp(1.0, -edge_level), 0.5 * half_angle(emitter)), 0x1p-20));
  std::vector<BeamPixel> pixels;
  for (int face = 0; face < 12; ++face) {
    cover_cone(emitter, kernel::base_pixel(face), quaternion, std::ldexp(1.0F, -level), smallest,
               pixels);
  }
  if (pixels.empty()) {  // narrower than any pixel: one ray that never splits
    const auto& [x, y, z] = emitter.axis;
    pixels.push_back(
        {{{}, {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z)}}, 1});
  }
  return pixels;
}

}  // namespace arc
