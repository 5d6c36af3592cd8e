#pragma once

#include "core/lanes.hpp"

// The lane access of pack.hpp for a plain float.
namespace arc::kernel {

using Pack = float;
inline constexpr int lane_count = 1;

ARC_HD int count_lanes(bool mask) { return mask ? 1 : 0; }
ARC_HD unsigned lane_bits(bool mask) { return mask ? 1 : 0; }
ARC_HD bool mask_of_bits(unsigned bits) { return bits != 0; }
ARC_HD std::ptrdiff_t load_index(const int* values) { return values[0]; }
ARC_HD void store_lanes(float pack, float* values) { values[0] = pack; }

}  // namespace arc::kernel
