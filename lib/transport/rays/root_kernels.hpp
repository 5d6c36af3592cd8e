#pragma once

#include "transport/rays/healpix.hpp"
#include "transport/rays/ray.hpp"

namespace arc::kernel {

/// A pixel and where it points.
struct Root {
  Pixel<float> pixel;
  float direction[3];
};

/// Some of the first rays of one source, which differ only in their pixels or their cells.
struct Bundle {
  enum class Kind : int { sphere, plane_wave, finished };

  Kind kind;
  int level;                 ///< of a sphere's pixels; a plane wave's axis
  std::ptrdiff_t first;      ///< pixel, or cell of the face
  std::ptrdiff_t first_ray;  ///< in the batch
  std::ptrdiff_t pattern;    ///< the record that they start from; `finished` ones have one each
};

/// The pixels of this many levels are in a table, one level after the other.
inline constexpr int tabulated_levels = 3;

ARC_HD Root root_at(int level, std::int64_t number) {
  Root root{nested_pixel(level, number), {}};
  pixel_direction(root.pixel, root.direction);
  return root;
}

/// Completes a record that has its origin and its distance.
ARC_HD void aim(const Root& root, float* ray) {
  using namespace ray_word;
  for (int a = 0; a < 3; ++a) {
    ray[direction + a] = root.direction[a];
    ray[cell + a] = floor(ray[origin + a] + ray[distance] * root.direction[a]);
  }
  ray[size] = root.pixel.size;
  ray[ring] = root.pixel.ring;
  ray[offset] = root.pixel.offset;
  ray[middle] = root.pixel.middle;
}

/// Writes ray i of a batch.
struct MakeRootRays {
  DeviceSpan<const Bundle> bundles;
  DeviceSpan<const float> patterns;
  DeviceSpan<const Root> table;
  DeviceSpan<const float> rotations;
  Layout owned;
  int words;
  DeviceSpan<float> rays;

  ARC_HD void operator()(std::ptrdiff_t i) const {
    const Bundle& bundle = bundle_of(i);
    const std::ptrdiff_t number = bundle.first + (i - bundle.first_ray);
    const std::ptrdiff_t pattern =
        bundle.pattern + (bundle.kind == Bundle::Kind::finished ? i - bundle.first_ray : 0);
    float* ray = rays.data() + i * words;
    for (int word = 0; word < words; ++word) ray[word] = patterns[pattern * words + word];
    if (bundle.kind == Bundle::Kind::sphere) point_outward(bundle.level, number, ray);
    if (bundle.kind == Bundle::Kind::plane_wave) place_on_face(bundle.level, number, ray);
  }

  ARC_HD const Bundle& bundle_of(std::ptrdiff_t ray) const {
    std::size_t low = 0;
    for (std::size_t count = bundles.size(); count > 1; count -= count / 2) {
      if (bundles[low + count / 2].first_ray <= ray) low += count / 2;
    }
    return bundles[low];
  }

  ARC_HD void point_outward(int level, std::ptrdiff_t pixel, float* ray) const {
    // 12 + 48 + ... pixels come before a level's.
    Root root =
        level < tabulated_levels ? table[(4 << (2 * level)) - 4 + pixel] : root_at(level, pixel);
    rotate(rotations.data() + 4 * to_index(ray[ray_word::rotation]), root.direction);
    aim(root, ray);
  }

  ARC_HD void place_on_face(int axis, std::ptrdiff_t number, float* ray) const {
    for (int turn = 1; turn < 3; ++turn) {
      const int across = (axis + turn) % 3;
      const int extent = owned.high[across] - owned.low[across];
      ray[ray_word::cell + across] = static_cast<float>(owned.low[across] + number % extent);
      ray[ray_word::origin + across] = ray[ray_word::cell + across] + 0.5F;
      number /= extent;
    }
  }
};

}  // namespace arc::kernel
