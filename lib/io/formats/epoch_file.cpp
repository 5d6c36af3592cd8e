#include "io/formats/epoch_file.hpp"

#include <numeric>

#include "core/constants.hpp"
#include "core/errors.hpp"
#include "io/formats/run_description.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "io/hdf5/hdf5_writer.hpp"
#include "io/ranks/box_owners.hpp"
#include "io/ranks/shared_grid.hpp"
#include "io/ranks/turns.hpp"

namespace arc {
namespace {

constexpr std::int64_t halos_per_read = std::int64_t{1} << 18U;

struct StoredHalo {
  Vector3 position;
  double mass;
  std::uint64_t id;
};

std::vector<StoredHalo> read_stored_halos(const Hdf5Reader& file, std::uint64_t first,
                                          std::uint64_t count) {
  const auto xyz = file.read_block<double>("/halos/position", {first, 0}, {count, 3});
  const auto masses = file.read_block<double>("/halos/mass", {first}, {count});
  const auto ids = file.read_block<std::uint64_t>("/halos/id", {first}, {count});
  std::vector<StoredHalo> halos(count);
  for (std::size_t row = 0; row < count; ++row) {
    halos[row] = {{xyz[3 * row], xyz[3 * row + 1], xyz[3 * row + 2]}, masses[row], ids[row]};
  }
  return halos;
}

std::string velocity_dataset(int axis) {
  return fmt::format("/fields/velocity_{}", "xyz"[axis]);
}

void write_epoch_header(Hdf5Writer& file, const EpochHeader& header) {
  file.set_attribute("/", "format_version", EpochFile::format_version);
  file.set_attribute("/", "time_Myr", header.time / constants::megayear);
  file.set_attribute("/", "cells", header.cells);
  file.set_attribute("/", "box_size_cm", header.box_size);
  if (header.redshift) file.set_attribute("/", "redshift", *header.redshift);
  if (header.mean_density) file.set_attribute("/", "mean_n_H", *header.mean_density);
  if (header.particle_mass) file.set_attribute("/", "particle_mass_Msun", *header.particle_mass);
  if (header.cosmology) write_cosmology(file, *header.cosmology);
}

void write_epoch_halos(Hdf5Writer& file, const HaloList& halos, const Communicator& ranks) {
  const std::uint64_t mine = halos.size();
  const auto counts = ranks.gather_all(std::vector{mine});
  const auto first =
      std::accumulate(counts.begin(), counts.begin() + ranks.rank(), std::uint64_t{});
  const auto total = std::accumulate(counts.begin(), counts.end(), std::uint64_t{});
  const double* positions = mine > 0 ? halos.positions.front().data() : nullptr;
  file.write_block("/halos/mass", {total}, {first}, {mine}, halos.masses.data(), "Msun");
  file.write_block("/halos/position", {total, 3}, {first, 0}, {mine, 3}, positions,
                   "dimensionless");
  file.write_block("/halos/id", {total}, {first}, {mine}, halos.ids.data(), "dimensionless");
}

}  // namespace

Path epoch_path(const Path& folder, int index) {
  return folder / fmt::format("epoch_{:03}.h5", index);
}

void write_epoch(const Path& path, const EpochHeader& header, const EpochShare& share,
                 const Communicator& ranks) {
  Hdf5Writer file(path, ranks);
  write_epoch_header(file, header);
  file.write_grid("/fields/overdensity", header.cells, share.box, share.overdensity.data(),
                  "dimensionless");
  file.write_grid("/fields/halo_mass", header.cells, share.box, share.halo_mass.data(), "Msun");
  if (share.temperature) {
    file.write_grid("/fields/temperature", header.cells, share.box, share.temperature->data(), "K");
  }
  for (int axis = 0; share.velocity && axis < 3; ++axis) {
    file.write_grid(velocity_dataset(axis), header.cells, share.box, (*share.velocity)[axis].data(),
                    "km/s");
  }
  write_epoch_halos(file, share.halos, ranks);
  file.commit();
}

EpochFile::Contents EpochFile::read_contents(const Path& path) {
  const Hdf5Reader file(path);
  EpochHeader header;
  if (const int found = file.attribute<int>("/", "format_version"); found != format_version) {
    reject("{}: has format version {}, and this ARC reads version {}; run arc-ingest again",
           path.string(), found, format_version);
  }
  const auto number = [&](const char* name) { return file.attribute<double>("/", name); };
  header.cells = file.attribute<int>("/", "cells");
  header.box_size = number("box_size_cm");
  header.time = number("time_Myr") * constants::megayear;
  if (file.has_attribute("/", "redshift")) header.redshift = number("redshift");
  if (file.has_attribute("/", "mean_n_H")) header.mean_density = number("mean_n_H");
  if (file.has_attribute("/", "particle_mass_Msun")) {
    header.particle_mass = number("particle_mass_Msun");
  }
  if (file.has_attribute("/", "h")) header.cosmology = read_cosmology(file);
  const Shape halo_shape = file.shape("/halos/mass");
  if (halo_shape.size() != 1 ||
      file.shape("/fields/overdensity") != box_shape(Box::cube(header.cells))) {
    reject("{}: its datasets do not have the shapes of an epoch; run arc-ingest again",
           path.string());
  }
  return {header, halo_shape[0], file.has("/fields/temperature"), file.has(velocity_dataset(0))};
}

std::vector<EpochFile> EpochFile::open_all(const std::vector<Path>& paths,
                                           const Communicator& ranks) {
  const auto found = Turns(ranks).each(
      paths.size(), [&](std::size_t index) { return read_contents(paths[index]); });
  std::vector<EpochFile> files;
  files.reserve(paths.size());
  for (std::size_t index = 0; index < paths.size(); ++index) {
    files.push_back({paths[index], found[index].get()});
  }
  return files;
}

std::vector<float> EpochFile::field(const std::string& dataset, const Box& box,
                                    const Communicator& ranks) const {
  std::optional<Hdf5Reader> file;
  ranks.together([&] { file.emplace(path_); });
  return read_shared(*file, dataset, box, ranks);
}

std::vector<float> EpochFile::overdensity(const Box& box, const Communicator& ranks) const {
  return field("/fields/overdensity", box, ranks);
}

std::vector<float> EpochFile::halo_mass(const Box& box) const {
  return field("/fields/halo_mass", box, {});
}

std::vector<float> EpochFile::temperature(const Box& box, const Communicator& ranks) const {
  if (!contents_.has_temperature) return {};
  return field("/fields/temperature", box, ranks);
}

std::vector<float> EpochFile::velocity(int axis, const Box& box) const {
  return field(velocity_dataset(axis), box, {});
}

HaloList EpochFile::halos(const Box& box, const Communicator& ranks) const {
  const int cells = header().cells;
  const BoxOwners owners(ranks.gather_all(std::vector{box}), cells);
  const auto count = static_cast<std::int64_t>(halo_count());
  const std::int64_t per_round = halos_per_read * ranks.size();
  std::optional<Hdf5Reader> file;
  HaloList found;
  for (std::int64_t done = 0; done < count; done += per_round) {
    const auto start = [&](int rank) {
      return done + share_start(std::min(per_round, count - done), ranks.size(), rank);
    };
    const std::int64_t first = start(ranks.rank());
    const std::int64_t rows = start(ranks.rank() + 1) - first;
    std::vector<std::vector<StoredHalo>> outgoing(ranks.size());
    ranks.together([&] {
      if (rows == 0) return;
      if (!file) file.emplace(path_);
      for (const StoredHalo& halo : read_stored_halos(*file, first, rows)) {
        for (const int owner : owners.of(cell_of(halo.position, cells))) {
          outgoing[owner].push_back(halo);
        }
      }
    });
    for (const auto& incoming : ranks.exchange(outgoing)) {
      for (const StoredHalo& halo : incoming) found.add(halo.position, halo.mass, halo.id);
    }
  }
  return found;
}

}  // namespace arc
