#pragma once

#include <vector>

#include "io/files/path.hpp"
#include "parallel/communicator.hpp"
#include "physics/sources/source_models.hpp"
#include "problem/point_frame.hpp"

namespace arc {

/// A table with the columns x, y, z (box fractions) and rate (photons/s), and optionally on and off
/// (Myr). Without a header they stand in that order. The file may state other units: lengths count
/// from the box's corner. Or C2-Ray's test sources. Without a frame, positions go unchecked.
/// Collective.
std::vector<PointSource> read_point_table(const Path& path, const std::optional<PointFrame>& frame,
                                          const Communicator& ranks = {});

}  // namespace arc
