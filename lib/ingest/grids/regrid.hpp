#pragma once

#include <span>
#include <vector>

#include "ingest/deposit/field.hpp"

namespace arc::ingest {

/// The part of a source cell's mass that goes to a target cell, along one axis.
struct Transfer {
  int source = 0;
  int target = 0;
  double weight = 0;
};

/// Sorted by source. Each source's weights sum to 1, and a uniform field stays uniform.
using Transfers = std::vector<Transfer>;

/// By the overlap of the cells.
Transfers overlap_transfers(int source_cells, int target_cells);
/// By periodic linear interpolation between the centres of the coarser grid.
Transfers linear_transfers(int source_cells, int target_cells);

/// Adds a source grid's mass to this rank's slab, plane by plane. The planes are [y][x] at one z
/// or, if `x_is_slowest`, [y][z] at one x.
class Regridder {
 public:
  Regridder(int source_cells, const Transfers& transfers, bool x_is_slowest, Field& target);

  /// The least box of the source that holds all that the slab needs, with its fastest axis first.
  const Box& needed() const { return needed_; }
  bool needs(int plane) const { return !planes_of(plane).empty(); }
  /// Takes the part of a plane that is in that box. Planes come in rising order.
  void add(int plane, const double* values);

 private:
  std::span<const Transfer> planes_of(int source) const;

  Field& target_;
  bool x_is_slowest_;
  Transfers slow_, fast_;
  std::vector<Transfers> into_row_;
  Box needed_;
};

/// The same between two grids that are split over the ranks. Collective.
void regrid(const Field& source, const Transfers& transfers, Field& target,
            const Communicator& ranks);

}  // namespace arc::ingest
