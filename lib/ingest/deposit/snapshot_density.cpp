#include "ingest/deposit/snapshot_density.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <exception>
#include <numeric>

#include "core/errors.hpp"
#include "ingest/deposit/fill_voids.hpp"
#include "ingest/deposit/particle_walk.hpp"
#include "ingest/files/recognise.hpp"

namespace arc::ingest {
namespace {

constexpr double heaviest_particle = 1e30;  // Msun

[[noreturn]] void reject_particle(const Snapshot& snapshot, const ChunkPlace& place,
                                  const ParticleChunk& chunk, std::size_t index) {
  const std::string particle =
      fmt::format("{}, type {}, particle {} (from 0)", snapshot.parts.paths[place.part].string(),
                  place.type, place.first + index);
  const double mass = chunk.masses[chunk.masses.size() > 1 ? index : 0];
  if (!(mass >= 0 && mass * snapshot.mass_unit < heaviest_particle)) {
    reject("{}: its mass is {}; a mass must be finite and not negative, so the file is damaged",
           particle, mass);
  }
  const double* xyz = &chunk.positions[3 * index];
  reject("{}: its position ({}, {}, {}) is not in or near the box, 0 to {}; the file is damaged",
         particle, xyz[0], xyz[1], xyz[2], *snapshot.parts.header().box);
}

/// Appends peculiar km/s.
void read_velocities(const Snapshot& snapshot, const SnapshotReader& reader,
                     const ChunkPlace& place, std::vector<double>& all) {
  all.resize(all.size() + 3 * place.count);
  const std::span<double> xyz = std::span(all).last(3 * place.count);
  reader.read_velocities(place.type, place.first, xyz);
  for (std::size_t index = 0; index < xyz.size(); ++index) {
    xyz[index] *= *snapshot.velocity_unit;
    if (std::abs(xyz[index]) < fastest_flow) continue;
    reject("{}, type {}, particle {} (from 0): its velocity is {} km/s",
           snapshot.parts.paths[place.part].string(), place.type, place.first + index / 3,
           xyz[index]);
  }
}

/// Reads the chunks of this rank's turns, holding one file open.
class TurnReader {
 public:
  explicit TurnReader(const Snapshot& snapshot) : snapshot_(snapshot) {}

  void read(const std::vector<ChunkPlace>& places, bool with_velocities) {
    if (places.empty()) particles.clear();
    velocities.clear();
    for (const ChunkPlace& place : places) {
      add_particles(place, &place == places.data());
      if (!with_velocities || velocity_problem) continue;
      try {
        read_velocities(snapshot_, *reader_, place, velocities);
      } catch (const Error&) {
        velocity_problem = std::current_exception();
      }
    }
  }

  // Of the last turn.
  std::vector<Particle> particles;
  std::vector<double> velocities;
  // Of all turns.
  double mass = 0;  ///< Msun
  std::exception_ptr velocity_problem;

 private:
  void add_particles(const ChunkPlace& place, bool is_first) {
    const Parts& parts = snapshot_.parts;
    if (!reader_ || open_part_ != place.part) {
      reader_ = open_snapshot(parts.paths[place.part], parts.headers[place.part].kind);
      open_part_ = place.part;
    }
    reader_->read(place.type, place.first, place.count, chunk_);
    std::vector<Particle> more;
    const auto bad =
        to_particles(chunk_, *parts.header().box, snapshot_.mass_unit, is_first ? particles : more);
    if (bad < place.count) reject_particle(snapshot_, place, chunk_, bad);
    particles.insert(particles.end(), more.begin(), more.end());
    const double sum = std::accumulate(chunk_.masses.begin(), chunk_.masses.end(), 0.0);
    mass += snapshot_.mass_unit * sum * (chunk_.masses.size() > 1 ? 1 : place.count);
  }

  const Snapshot& snapshot_;
  std::unique_ptr<SnapshotReader> reader_;
  std::size_t open_part_ = 0;
  ParticleChunk chunk_;
};

}  // namespace

std::uint64_t Snapshot::count(int type) const {
  std::uint64_t sum = 0;
  for (const FileHeader& header : parts.headers) {
    if (type < std::ssize(header.counts)) sum += header.counts[type];
  }
  return sum;
}

std::size_t to_particles(const ParticleChunk& chunk, double box, double mass_unit,
                         std::vector<Particle>& particles) {
  const std::size_t count = chunk.positions.size() / 3;
  const std::size_t mass_step = chunk.masses.size() > 1 ? 1 : 0;
  const double per_box = 1 / box;
  particles.resize(count);
  const double* positions = chunk.positions.data();
  const double* masses = chunk.masses.data();
  Particle* converted = particles.data();
  std::size_t first_bad = count;
#pragma omp parallel for reduction(min : first_bad)
  for (std::size_t index = 0; index < count; ++index) {
    const double x = positions[3 * index] * per_box;
    const double y = positions[3 * index + 1] * per_box;
    const double z = positions[3 * index + 2] * per_box;
    const double mass = masses[index * mass_step] * mass_unit;
    const auto is_near = [](double fraction) { return std::abs(fraction - 0.5) <= 1.5; };
    if (is_near(x) && is_near(y) && is_near(z) && mass >= 0 && mass < heaviest_particle)
        [[likely]] {
      converted[index].position[0] = fixed_point(x);
      converted[index].position[1] = fixed_point(y);
      converted[index].position[2] = fixed_point(z);
      converted[index].mass = static_cast<float>(mass);
    } else {
      first_bad = std::min(first_bad, index);
    }
  }
  return first_bad;
}

DepositedSnapshot deposit_snapshot(const Snapshot& snapshot, int cells, Assignment assignment,
                                   const Communicator& ranks,
                                   const std::function<void(double)>& progress) {
  DepositedSnapshot result{Field(cells, ranks)};
  for (const int type : snapshot.types) result.particles += snapshot.count(type);
  if (snapshot.velocity_unit) result.momentum.assign(3, result.mass);
  std::deque<Deposit> deposits;
  deposits.emplace_back(result.mass, assignment, ranks);
  for (Field& field : result.momentum) deposits.emplace_back(field, assignment, ranks);

  ParticleWalk walk(snapshot.parts, snapshot.types, ranks.size());
  TurnReader turn(snapshot);
  std::vector<Particle> moving;
  for (int round = 1; round <= walk.rounds(); ++round) {
    const std::vector<ChunkPlace> mine = walk.next_round(ranks.rank());
    ranks.together([&] { turn.read(mine, !result.momentum.empty()); });
    deposits[0].add(turn.particles);
    try {
      ranks.together([&] {
        if (turn.velocity_problem && !result.momentum.empty()) {
          std::rethrow_exception(turn.velocity_problem);
        }
      });
    } catch (const Error& problem) {
      result.velocity_problem = problem.what();
      while (deposits.size() > 1) deposits.pop_back();
      result.momentum.clear();
    }
    for (std::size_t axis = 0; axis < result.momentum.size(); ++axis) {
      moving = turn.particles;
      for (std::size_t index = 0; index < moving.size(); ++index) {
        moving[index].mass *= static_cast<float>(turn.velocities[3 * index + axis]);
      }
      deposits[1 + axis].add(moving);
    }
    if (progress) progress(static_cast<double>(round) / walk.rounds());
  }
  for (Deposit& deposit : deposits) deposit.finish();
  deposits.clear();
  result.particle_mass = ranks.reduced(turn.mass, Reduction::sum);

  if (assignment == Assignment::adaptive) {
    const double mean = total(result.mass, ranks) / static_cast<double>(result.particles);
    fill_voids(result.mass, particles_per_kernel * mean, ranks, result.momentum);
  }
  return result;
}

}  // namespace arc::ingest
