#include "ingest/deposit.hpp"

#include <omp.h>

#include <utility>

namespace arc::ingest {
namespace {

/// In cells with 32 fractional bits, from the centre of cell 0's kernel to the particle.
std::int64_t kernel_offset(std::uint32_t position, int cells, int width) {
  return std::int64_t{position} * cells - (width - 1) * (std::int64_t{1} << 31);
}

/// The cells that a particle reaches along one axis, and their weights.
template <int Width>
struct Stencil {
  std::array<int, Width> index;
  std::array<double, Width> weight;

  Stencil(std::uint32_t position, int cells) {
    const std::int64_t offset = kernel_offset(position, cells, Width);
    index[0] = static_cast<int>(offset >> 32);
    index[0] += index[0] < 0 ? cells : 0;
    for (int step = 1; step < Width; ++step) {
      index[step] = index[step - 1] + 1 == cells ? 0 : index[step - 1] + 1;
    }
    [[maybe_unused]] const double f = static_cast<std::uint32_t>(offset) * 0x1p-32;
    if constexpr (Width == 1) weight = {1};
    if constexpr (Width == 2) weight = {1 - f, f};
    if constexpr (Width == 3) weight = {0.5 * (1 - f) * (1 - f), 0.5 + f * (1 - f), 0.5 * f * f};
  }
};

/// Adds the share of particles whose kernel starts `Layer` planes below this one, and so on up.
template <int Width, int Layer = 0>
void fill_plane(double* plane, int z, int cells, const std::vector<Particle>& sorted,
                const std::vector<std::size_t>& starts) {
  constexpr std::size_t look_ahead = 12;
  const int bin = (z - Layer + Width * cells) % cells;
  const std::size_t end = starts[bin + 1];
  for (std::size_t next = starts[bin]; next < end; ++next) {
    if (next + look_ahead < end) {
      const Particle& coming = sorted[next + look_ahead];
      const int x = Stencil<Width>(coming.position[0], cells).index[0];
      for (const int y : Stencil<Width>(coming.position[1], cells).index) {
        __builtin_prefetch(plane + y * cells + x, 1);
      }
    }
    const Particle& particle = sorted[next];
    const Stencil<Width> x(particle.position[0], cells);
    const Stencil<Width> y(particle.position[1], cells);
    const double mass = particle.mass * Stencil<Width>(particle.position[2], cells).weight[Layer];
#pragma GCC unroll 3
    for (int j = 0; j < Width; ++j) {
      double* row = plane + y.index[j] * cells;
#pragma GCC unroll 3
      for (int i = 0; i < Width; ++i) row[x.index[i]] += mass * y.weight[j] * x.weight[i];
    }
  }
  if constexpr (Layer + 1 < Width) fill_plane<Width, Layer + 1>(plane, z, cells, sorted, starts);
}

}  // namespace

Deposit::Deposit(Field& field, Assignment assignment, const Communicator& ranks)
    : field_(field),
      width_(assignment == Assignment::ngp   ? 1
             : assignment == Assignment::tsc ? 3
                                             : 2),
      ranks_(ranks),
      owners_(plane_owners(field.cells, ranks)),
      plane_starts_(field.cells + 1) {}

int Deposit::first_plane(const Particle& particle) const {
  const auto plane =
      static_cast<int>(kernel_offset(particle.position[2], field_.cells, width_) >> 32);
  return plane < 0 ? plane + field_.cells : plane;
}

void Deposit::add(std::span<const Particle> particles) {
  if (ranks_.size() == 1) return add_here(particles);
  std::vector<std::vector<Particle>> outgoing(ranks_.size());
  for (const Particle& particle : particles) {
    const int plane = first_plane(particle);
    int previous = -1;
    for (int layer = 0; layer < width_; ++layer) {
      const int owner = owners_[(plane + layer) % field_.cells];
      if (owner != previous && (layer == 0 || owner != owners_[plane])) {
        outgoing[owner].push_back(particle);
      }
      previous = owner;
    }
  }
  for (const auto& incoming : ranks_.exchange(outgoing)) add_here(incoming);
}

/// A stable counting sort, with a run of particles for each thread.
void Deposit::sort_by_plane(std::span<const Particle> particles) {
  const int runs = omp_get_max_threads();
  const auto count = std::ssize(particles);
  const auto run_of = [&](int run) {
    const auto start = share_start(count, runs, run);
    return particles.subspan(start, share_start(count, runs, run + 1) - start);
  };
  std::vector<std::vector<std::size_t>> places(runs, std::vector<std::size_t>(field_.cells));
#pragma omp parallel for
  for (int run = 0; run < runs; ++run) {
    for (const Particle& particle : run_of(run)) ++places[run][first_plane(particle)];
  }
  std::size_t filled = 0;
  for (int plane = 0; plane < field_.cells; ++plane) {
    for (auto& place : places) {
      const std::size_t held = std::exchange(place[plane], filled);
      filled += held;
    }
    plane_starts_[plane + 1] = filled;
  }
  if (sorted_.size() < particles.size()) sorted_.resize(particles.size());
#pragma omp parallel for
  for (int run = 0; run < runs; ++run) {
    for (const Particle& particle : run_of(run)) {
      sorted_[places[run][first_plane(particle)]++] = particle;
    }
  }
}

void Deposit::add_here(std::span<const Particle> particles) {
  if (particles.empty()) return;
  sort_by_plane(particles);
  const auto fill = width_ == 1 ? fill_plane<1> : width_ == 2 ? fill_plane<2> : fill_plane<3>;
#pragma omp parallel for schedule(dynamic)
  for (int z = field_.box.low[2]; z < field_.box.high[2]; ++z) {
    fill(field_.plane(z), z, field_.cells, sorted_, plane_starts_);
  }
}

}  // namespace arc::ingest
