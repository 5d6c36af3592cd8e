#pragma once

#include <memory>
#include <vector>

#include "ingest/files/binary_file.hpp"
#include "ingest/files/file_header.hpp"

namespace arc::ingest {

inline constexpr std::uint64_t particles_per_chunk = std::uint64_t{1} << 17U;

/// In the file's units.
struct ParticleChunk {
  std::vector<double> positions;  ///< x, y, z of each
  std::vector<double> masses;     ///< of each, or one for all
};

/// One file of a snapshot. Opening it checks that it holds what its header claims.
class SnapshotReader {
 public:
  virtual ~SnapshotReader() = default;

  const FileHeader& header() const { return header_; }
  virtual void read(int type, std::uint64_t first, std::uint64_t count,
                    ParticleChunk& chunk) const = 0;
  /// Fills `xyz` for the particles from `first` on, as stored. The header must say that it can.
  virtual void read_velocities(int type, std::uint64_t first, std::span<double> xyz) const = 0;

 protected:
  FileHeader header_;
};

/// GADGET-2, -3 and -4, AREPO and SWIFT.
std::unique_ptr<SnapshotReader> open_hdf5_snapshot(const Path& path);
/// GADGET's formats 1 and 2.
std::unique_ptr<SnapshotReader> open_binary_snapshot(const Path& path);
/// PKDGRAV, Gasoline and ChaNGa. Gas, dark matter and stars become the types 0, 1 and 4.
std::unique_ptr<SnapshotReader> open_tipsy(const Path& path);
/// Also sets the file's byte order.
bool is_tipsy(BinaryFile& file);
/// MP-Gadget's PART folders.
std::unique_ptr<SnapshotReader> open_bigfile_snapshot(const Path& path);

}  // namespace arc::ingest
