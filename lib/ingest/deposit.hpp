#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ingest/field.hpp"

namespace arc::ingest {

enum class Assignment { ngp, cic, tsc, adaptive };

struct Particle {
  std::array<std::uint32_t, 3> position;  ///< in 2^-32 of the box, so that it wraps by itself
  float mass;
};

/// A box fraction between -1e9 and 1e9 as a Particle's coordinate. Rounded up, so that a particle
/// on a cell's lower face is in that cell.
inline std::uint32_t fixed_point(double fraction) {
  const double exact = fraction * 0x1p32;
  const auto whole = static_cast<std::int64_t>(exact);
  return static_cast<std::uint32_t>(whole + (static_cast<double>(whole) < exact ? 1 : 0));
}

/// Adds particles to a periodic grid that is split into slabs (Hockney & Eastwood 1981). One thread
/// fills each plane in the particles' order, so the sums have the same bits on any number of
/// threads and ranks. `adaptive` deposits as `cic`: see `fill_voids`.
class Deposit {
 public:
  Deposit(Field& field, Assignment assignment, const Communicator& ranks);

  /// Collective. The ranks' particles are added in rank order, as if by one call each.
  void add(std::span<const Particle> particles);

 private:
  int first_plane(const Particle& particle) const;
  void sort_by_plane(std::span<const Particle> particles);
  void add_here(std::span<const Particle> particles);

  Field& field_;
  int width_;  ///< of the kernel, in cells
  Communicator ranks_;
  std::vector<int> owners_;
  std::vector<Particle> sorted_;
  std::vector<std::size_t> plane_starts_;
};

}  // namespace arc::ingest
