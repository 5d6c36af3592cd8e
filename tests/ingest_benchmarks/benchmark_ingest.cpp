// The speed and memory of ingest on one thread, in CPU time. Scratch files go to TMPDIR.

#include <fmt/format.h>
#include <omp.h>

#include <boost/filesystem/operations.hpp>
#include <ctime>
#include <fstream>

#include "core/memory.hpp"
#include "core/random.hpp"
#include "ingest/catalogs/halos.hpp"
#include "ingest/deposit/halo_field.hpp"
#include "ingest/deposit/snapshot_density.hpp"
#include "ingest/files/recognise.hpp"
#include "parallel/launch.hpp"

namespace arc::ingest {
namespace {

template <class Work>
double cpu_seconds(const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Particles in random order are the worst case. Codes write them in `ordered` runs of neighbours.
void time_deposit(const char* name, Assignment assignment, int cells, bool ordered) {
  constexpr int chunks = 96;
  RandomStream random(1);
  Field field(cells, {});
  Deposit deposit(field, assignment, {});
  ParticleChunk chunk{std::vector<double>(3 * particles_per_chunk), {1}};
  std::vector<Particle> particles;
  double seconds = 0;
  for (int round = 0; round < chunks; ++round) {
    const Vector3 corner{random.uniform(), random.uniform(), random.uniform()};
    const double extent = ordered ? 50.0 / cells : 1;  // about a particle in each cell
    for (std::size_t index = 0; index < chunk.positions.size(); ++index) {
      chunk.positions[index] = corner[index % 3] + extent * random.uniform();
    }
    seconds += cpu_seconds([&] {
      to_particles(chunk, 1, 1, particles);
      deposit.add(particles);
    });
  }
  seconds += cpu_seconds([&] { deposit.finish(); });
  fmt::print("{} on {}^3, {} order: {:.1f} million particles/s\n", name, cells,
             ordered ? "spatial" : "random", total(field, {}) / seconds / 1e6);
}

/// A GADGET format 1 file of positions alone.
void write_snapshot(const Path& path, std::uint64_t count) {
  std::ofstream file(path.string(), std::ios::binary);
  const auto put = [&](auto value) {
    file.write(reinterpret_cast<const char*>(&value), sizeof value);
  };
  put(72);
  put(count);
  put(count);
  for (const double value : {1.0, 0.125, 7.0, 1.0, 0.0, 0.0, 0.0}) put(value);
  put(72);
  RandomStream random(2);
  put(static_cast<std::uint32_t>(12 * count));
  for (std::uint64_t index = 0; index < 3 * count; ++index) {
    put(static_cast<float>(random.uniform()));
  }
  put(static_cast<std::uint32_t>(12 * count));
}

void measure_snapshot(const Path& scratch, std::uint64_t count) {
  write_snapshot(scratch, count);
  const Snapshot snapshot{{{scratch}, {open_snapshot(scratch)->header()}}, {0}};
  const double seconds = cpu_seconds([&] { deposit_snapshot(snapshot, 128, Assignment::cic, {}); });
  fmt::print("a snapshot of {} particles on 128^3, with reading: {:.2f} s, peak memory {}\n", count,
             seconds, format_bytes(peak_memory()));
}

void time_catalog(const Path& scratch, int rows) {
  {
    std::ofstream file(scratch.string());
    RandomStream random(3);
    file << "id x y z mass\n";
    for (int row = 0; row < rows; ++row) {
      const auto digits = [&] { return random.bits() % 1000000; };
      file << fmt::format("{} 0.{:06} 0.{:06} 0.{:06} 1.{:06}e9\n", row, digits(), digits(),
                          digits(), digits());
    }
  }
  const Catalog catalog{{{scratch}, {FileHeader()}}};
  const double seconds =
      cpu_seconds([&] { halo_mass_field(load_halos(catalog, {}).halos, 128, {}); });
  fmt::print("a text catalog of {} rows: {:.2f} s\n", rows, seconds);
}

void run_benchmarks() {
  omp_set_num_threads(1);
  const Path scratch = fs::temp_directory_path() / fs::unique_path("arc-benchmark-%%%%%%%%");
  for (const std::uint64_t count : {1000000, 64000000}) measure_snapshot(scratch, count);
  for (const bool ordered : {true, false}) {
    for (const int cells : {128, 256, 512}) time_deposit("cic", Assignment::cic, cells, ordered);
    time_deposit("ngp", Assignment::ngp, 256, ordered);
    time_deposit("tsc", Assignment::tsc, 256, ordered);
  }
  for (const int rows : {1000000, 10000000}) time_catalog(scratch, rows);
  fs::remove(scratch);
}

}  // namespace
}  // namespace arc::ingest

int main(int /*argc*/, char** argv) {
  return arc::run_on_all_ranks(argv[0], [](const arc::Communicator&) {
    arc::ingest::run_benchmarks();
    return 0;
  });
}
