#pragma once

#include <vector>

#include "physics/sources/emission.hpp"
#include "transport/rays/root_kernels.hpp"

namespace arc {

inline std::int64_t pixel_count(int level) {
  return std::int64_t{12} << (2 * level);
}

struct BeamPixel {
  kernel::Root root;
  double weight;
};

/// The pixels of a sphere, turned by `quaternion`, that a beamed source shines through. A cone's
/// are of `level`, and finer along its edge, down to `edge_level`.
std::vector<BeamPixel> beam_pixels(const Emitter& emitter, const float* quaternion,
                                   std::uint64_t seed, int level, int edge_level);

}  // namespace arc
