#include <array>

#include "core/errors.hpp"
#include "ingest/snapshots/snapshot_reader.hpp"

namespace arc::ingest {
namespace {

struct TipsyFamily {
  int type;
  std::uint64_t values;  ///< in a record, which starts with the mass, position and velocity
};

/// Gas, dark matter and stars, in the file's order.
constexpr std::array<TipsyFamily, 3> tipsy_families{{{0, 12}, {1, 9}, {4, 11}}};

/// The total and each family's count. PKDGRAV3 keeps a fifth byte of each in the padding.
std::array<std::uint64_t, 4> tipsy_counts(const BinaryFile& file, bool wide) {
  const std::uint64_t high = wide ? file.at<std::uint32_t>(28) : 0;
  std::array<std::uint64_t, 4> counts{};
  for (std::uint64_t index = 0; index < 4; ++index) {
    counts[index] = file.at<std::uint32_t>(index == 0 ? 8 : 12 + 4 * index) |
                    ((high >> (8 * index)) & 0xFFU) << 32U;
  }
  return counts;
}

bool adds_up(const std::array<std::uint64_t, 4>& counts) {
  return counts[0] > 0 && counts[0] == counts[1] + counts[2] + counts[3];
}

class Tipsy : public SnapshotReader {
 public:
  explicit Tipsy(const Path& path) : file_(path) {
    if (!is_tipsy(file_)) reject("{}: has no Tipsy header", file_.name());
    header_.format = "Tipsy";
    header_.in_box_units = true;
    header_.box = 1;
    header_.has_velocities = true;
    header_.velocity_a_power = 1;  // they are dx/dt, for comoving x
    const auto time = file_.at<double>(0);
    if (!(time > 1e-6 && time < 2)) {
      reject(
          "{}: its time, {}, is no scale factor; ARC reads only cosmological Tipsy files, so put "
          "this one on a grid and list that under density.grids",
          file_.name(), time);
    }
    header_.redshift = 1 / time - 1;
    // Other codes leave anything in the padding, or leave it out.
    if (!fits(tipsy_counts(file_, false)) && !fits(tipsy_counts(file_, true))) {
      reject(
          "{}: its header claims {} particles, which do not take its {} bytes; it is truncated or "
          "one piece of a snapshot, so copy it again or join the pieces with cat",
          file_.name(), file_.at<std::uint32_t>(8), file_.size());
    }
    header_.totals = header_.counts;
  }

  void read(int type, std::uint64_t first, std::uint64_t count,
            ParticleChunk& chunk) const override {
    const std::uint64_t bytes = record_bytes_[type];
    const ByteBlock& block = records(type, first, count);
    chunk.masses.resize(count);
    chunk.positions.resize(3 * count);
    for (std::uint64_t index = 0; index < count; ++index) {
      const std::uint64_t start = index * bytes;
      chunk.masses[index] = block.at<float>(start);
      for (std::uint64_t axis = 0; axis < 3; ++axis) {
        chunk.positions[3 * index + axis] =
            0.5 + (double_positions_ ? block.at<double>(start + 4 + 8 * axis)
                                     : block.at<float>(start + 4 + 4 * axis));
      }
    }
  }

  void read_velocities(int type, std::uint64_t first, std::span<double> xyz) const override {
    const std::uint64_t bytes = record_bytes_[type];
    const ByteBlock& block = records(type, first, xyz.size() / 3);
    for (std::uint64_t index = 0; index < xyz.size(); ++index) {
      const std::uint64_t start = index / 3 * bytes + (double_positions_ ? 28 : 16);
      xyz[index] = double_velocities_ ? block.at<double>(start + 8 * (index % 3))
                                      : block.at<float>(start + 4 * (index % 3));
    }
  }

 private:
  /// Keeps the last ones, since the velocities are asked for after the positions.
  const ByteBlock& records(int type, std::uint64_t first, std::uint64_t count) const {
    const std::pair run{starts_[type] + first * record_bytes_[type], count * record_bytes_[type]};
    if (run != held_run_) held_ = file_.block(run.first, run.second);
    held_run_ = run;
    return held_;
  }

  /// Only the file's length tells whether the positions, and then the velocities, are doubles.
  bool fits(const std::array<std::uint64_t, 4>& counts) {
    header_.counts.assign(starts_.size(), 0);
    for (const std::uint64_t header_bytes : {32, 28}) {
      for (const std::uint64_t doubles : {0, 3, 6}) {
        std::uint64_t end = header_bytes;
        for (std::size_t family = 0; family < tipsy_families.size(); ++family) {
          const int type = tipsy_families[family].type;
          header_.counts[type] = counts[family + 1];
          starts_[type] = end;
          record_bytes_[type] = 4 * (tipsy_families[family].values + doubles);
          end += header_.counts[type] * record_bytes_[type];
        }
        double_positions_ = doubles > 0;
        double_velocities_ = doubles > 3;
        if (adds_up(counts) && end == file_.size()) return true;
      }
    }
    return false;
  }

  BinaryFile file_;
  std::array<std::uint64_t, 5> starts_{}, record_bytes_{};  ///< by type
  bool double_positions_ = false;
  bool double_velocities_ = false;
  mutable ByteBlock held_;
  mutable std::pair<std::uint64_t, std::uint64_t> held_run_;  ///< its offset and length
};

}  // namespace

bool is_tipsy(BinaryFile& file) {
  if (file.size() < 32) return false;
  for (const auto order : {std::endian::big, std::endian::little}) {
    file.set_order(order);
    if (file.at<std::uint32_t>(12) == 3 &&
        (adds_up(tipsy_counts(file, false)) || adds_up(tipsy_counts(file, true)))) {
      return true;
    }
  }
  return false;
}

std::unique_ptr<SnapshotReader> open_tipsy(const Path& path) {
  return std::make_unique<Tipsy>(path);
}

}  // namespace arc::ingest
