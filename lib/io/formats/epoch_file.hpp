#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/box.hpp"
#include "core/cosmology.hpp"
#include "io/files/path.hpp"
#include "parallel/communicator.hpp"

namespace arc {

struct EpochHeader {
  int cells = 0;        ///< per side
  double box_size = 0;  ///< cm; comoving in a cosmological run
  /// Absent in a static run.
  std::optional<double> redshift;
  double time = 0;  ///< since the Big Bang, s; 0 in a static run
  /// Where it is known, in static runs too.
  std::optional<Cosmology> cosmology;
  /// Mean n_H, 1/cm^3, where the input fixes it; comoving in a cosmological run.
  std::optional<double> mean_density;
  /// All matter per dark-matter particle, Msun, where the density is a snapshot's.
  std::optional<double> particle_mass;
};

struct HaloList {
  std::vector<Vector3> positions;  ///< box fractions, in [0, 1)
  std::vector<double> masses;      ///< Msun
  std::vector<std::uint64_t> ids;

  std::size_t size() const { return masses.size(); }
  void add(const Vector3& position, double mass, std::uint64_t id) {
    positions.push_back(position);
    masses.push_back(mass);
    ids.push_back(id);
  }
};

/// The cell that holds a position in [0, 1).
inline Index3 cell_of(const Vector3& position, int cells) {
  const auto index = [&](int axis) {
    return std::min(static_cast<int>(position[axis] * cells), cells - 1);
  };
  return {index(0), index(1), index(2)};
}

/// One rank's share of an epoch.
struct EpochShare {
  Box box;
  std::vector<float> overdensity;  ///< rho / mean
  std::vector<float> halo_mass;    ///< Msun in each cell
  /// Initial temperatures, K; 0 leaves the default. On all ranks or on none.
  std::optional<std::vector<float>> temperature;
  /// Any run of the catalog's rows. The file joins them in rank order.
  HaloList halos;
  /// Proper peculiar km/s along x, y and z. On all ranks or on none.
  std::optional<std::array<std::vector<float>, 3>> velocity;
};

/// FOLDER/epoch_NNN.h5
Path epoch_path(const Path& folder, int index);

/// Collective.
void write_epoch(const Path& path, const EpochHeader& header, const EpochShare& share,
                 const Communicator& ranks = {});

/// Reads an epoch. The file is open only during a call. Ranks that call together read a share each,
/// and every one gets its own box.
class EpochFile {
 public:
  static constexpr int format_version = 1;

  explicit EpochFile(const Path& path) : EpochFile(path, read_contents(path)) {}
  /// The ranks share the files out. Collective.
  static std::vector<EpochFile> open_all(const std::vector<Path>& paths, const Communicator& ranks);

  const Path& path() const { return path_; }
  const EpochHeader& header() const { return contents_.header; }
  std::uint64_t halo_count() const { return contents_.halo_count; }

  std::vector<float> overdensity(const Box& box, const Communicator& ranks = {}) const;
  std::vector<float> halo_mass(const Box& box) const;
  /// Empty if the epoch sets no temperatures.
  std::vector<float> temperature(const Box& box, const Communicator& ranks = {}) const;
  bool has_velocity() const { return contents_.has_velocity; }
  /// Proper peculiar km/s.
  std::vector<float> velocity(int axis, const Box& box) const;
  /// The halos whose cell is in the box, in the catalog's order.
  HaloList halos(const Box& box, const Communicator& ranks = {}) const;

 private:
  struct Contents {
    EpochHeader header;
    std::uint64_t halo_count = 0;
    bool has_temperature = false;
    bool has_velocity = false;
  };

  EpochFile(Path path, const Contents& contents) : path_(std::move(path)), contents_(contents) {}
  static Contents read_contents(const Path& path);
  std::vector<float> field(const std::string& dataset, const Box& box,
                           const Communicator& ranks) const;

  Path path_;
  Contents contents_;
};

}  // namespace arc
