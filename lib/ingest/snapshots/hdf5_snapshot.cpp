#include "core/errors.hpp"
#include "ingest/files/hdf5_datasets.hpp"
#include "ingest/files/hdf5_header.hpp"
#include "ingest/snapshots/snapshot_reader.hpp"

namespace arc::ingest {
namespace {

class Hdf5Snapshot : public SnapshotReader {
 public:
  explicit Hdf5Snapshot(const Path& path) : file_(path) {
    header_ = read_hdf5_header(file_);
    header_.counts = read_counts("NumPart_ThisFile");
    header_.totals = read_counts("NumPart_Total");
    mass_table_ = file_.attribute_array<double>("/Header", "MassTable");
    const std::size_t types = header_.counts.size();
    if (types > max_particle_types || header_.totals.size() != types ||
        mass_table_.size() < types) {
      reject(
          "{}: /Header has {} types in NumPart_ThisFile, {} in NumPart_Total and {} in "
          "MassTable; they must agree, and be at most {}",
          path.string(), types, header_.totals.size(), mass_table_.size(), max_particle_types);
    }
    if (file_.has_attribute("/Header", "NumPart_Total_HighWord")) {
      const auto high = read_counts("NumPart_Total_HighWord");
      for (std::size_t type = 0; type < std::min(types, high.size()); ++type) {
        header_.totals[type] |= high[type] << 32U;
      }
    }
    mass_datasets_.resize(types);
    header_.chunk_rows.assign(types, 1);
    for (int type = 0; type < static_cast<int>(types); ++type) check_type(type);
    find_velocities();
  }

  void read(int type, std::uint64_t first, std::uint64_t count,
            ParticleChunk& chunk) const override {
    chunk.positions = file_.read_block<double>(group(type) + "Coordinates", {first, 0}, {count, 3});
    if (mass_datasets_[type].empty()) return chunk.masses.assign(1, mass_table_[type]);
    chunk.masses = file_.read_block<double>(mass_datasets_[type], {first}, {count});
  }

  void read_velocities(int type, std::uint64_t first, std::span<double> xyz) const override {
    std::ranges::copy(file_.read_block<double>(velocities(type), {first, 0}, {xyz.size() / 3, 3}),
                      xyz.begin());
  }

 private:
  static std::string group(int type) { return fmt::format("/PartType{}/", type); }

  /// EAGLE's name is the singular.
  std::string velocities(int type) const {
    return group(type) + (file_.has(group(type) + "Velocity") ? "Velocity" : "Velocities");
  }

  void find_velocities() {
    header_.has_velocities = true;
    for (int type = 0; type < std::ssize(header_.counts); ++type) {
      if (header_.counts[type] == 0) continue;
      const std::string dataset = velocities(type);
      if (!file_.has(dataset) || file_.shape(dataset) != Shape{header_.counts[type], 3}) {
        header_.has_velocities = false;
        return;
      }
      read_velocity_unit(file_, dataset, header_);
    }
  }

  /// Some codes store an unsigned count in a signed 32-bit attribute.
  std::vector<std::uint64_t> read_counts(const char* name) const {
    std::vector<std::uint64_t> counts;
    for (const auto count : file_.attribute_array<std::int64_t>("/Header", name)) {
      counts.push_back(count < 0 ? static_cast<std::uint32_t>(count) : count);
    }
    return counts;
  }

  void check_type(int type) {
    std::uint64_t& count = header_.counts[type];
    // AREPO's tracers have no positions, and SWIFT's neutrinos are no part of Omega_m.
    const bool tracers = file_.has(group(type) + "TracerID");
    if (tracers || (type == 6 && is_swift(file_))) count = header_.totals[type] = 0;
    if (count == 0) return;
    require_rows(file_, group(type) + "Coordinates", count, 3);
    header_.chunk_rows[type] = file_.chunk_rows(group(type) + "Coordinates");
    if (mass_table_[type] != 0) return;
    mass_datasets_[type] = group(type) + "Masses";
    for (const char* other : {"Mass", "DynamicalMasses"}) {
      if (!file_.has(mass_datasets_[type]) && file_.has(group(type) + other)) {
        mass_datasets_[type] = group(type) + other;
      }
    }
    require_rows(file_, mass_datasets_[type], count, 1);
  }

  Hdf5Reader file_;
  std::vector<double> mass_table_;
  std::vector<std::string> mass_datasets_;  ///< empty where the table has the mass
};

}  // namespace

std::unique_ptr<SnapshotReader> open_hdf5_snapshot(const Path& path) {
  return std::make_unique<Hdf5Snapshot>(path);
}

}  // namespace arc::ingest
