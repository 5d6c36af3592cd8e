// The binary snapshots, catalogs and grids, FITS and gzip among them. HDF5 is left to its own
// library's fuzzers.

#include <omp.h>

#include "fuzz_input.hpp"
#include "ingest/deposit/snapshot_density.hpp"
#include "ingest/files/part_finder.hpp"
#include "ingest/grids/grid_density.hpp"

namespace arc::ingest {
namespace {

void read_as_snapshot(const Path& any, Assignment assignment) {
  fuzz::may_refuse([&] {
    Turns alone;
    Snapshot snapshot{PartFinder(alone).gather(any)};
    for (int type = 0; type < static_cast<int>(max_particle_types); ++type) {
      if (snapshot.count(type) > 0) snapshot.types.push_back(type);
    }
    if (std::ranges::all_of(snapshot.parts.headers, &FileHeader::has_velocities)) {
      snapshot.velocity_unit = 1;
    }
    deposit_snapshot(snapshot, 3, assignment, {});
  });
}

/// The bytes, cut at each "@@", are the attributes, the headers of positions and of masses, and the
/// values of every block.
struct BigfileFolder {
  explicit BigfileFolder(std::string_view bytes) {
    const auto write = [&](std::initializer_list<const char*> names) {
      const std::string_view piece = bytes.substr(0, bytes.find("@@"));
      bytes.remove_prefix(std::min(piece.size() + 2, bytes.size()));
      for (const char* name : names) {
        fs::create_directories((path / name).parent_path());
        std::ofstream((path / name).string(), std::ios::binary) << piece;
      }
    };
    write({"Header/attr-v2"});
    write({"1/Position/header", "FOFGroups/MassCenterPosition/header"});
    write({"1/Mass/header", "FOFGroups/Mass/header"});
    write({"1/Position/000000", "1/Position/000001", "1/Mass/000000",
           "FOFGroups/MassCenterPosition/000000", "FOFGroups/Mass/000000"});
  }
  BigfileFolder(const BigfileFolder&) = delete;
  BigfileFolder& operator=(const BigfileFolder&) = delete;
  ~BigfileFolder() {
    boost::system::error_code ignored;
    fs::remove_all(path, ignored);
  }

  Path path = fs::temp_directory_path() / fmt::format("arc-fuzz-{}-bigfile", getpid());
};

}  // namespace
}  // namespace arc::ingest

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace arc;
  using namespace arc::ingest;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (bytes.find("\x89HDF") != std::string_view::npos) return 0;
  omp_set_num_threads(1);
  const fuzz::InputFile file(bytes);

  const auto assignment = static_cast<Assignment>(size / 4 % 4);
  if (bytes.find("#HUMANE") != std::string_view::npos) {
    const BigfileFolder folder(bytes);
    read_as_snapshot(folder.path, assignment);
    fuzz::read_as_catalog(folder.path, {});
    return 0;
  }
  read_as_snapshot(file.path(), assignment);
  fuzz::read_as_catalog(file.path(), {});
  fuzz::read_as_catalog(file.path(), {CatalogFormat::pkdgrav});
  for (const auto mass : {MassDefinition::fof, MassDefinition::virial, MassDefinition::subhalo}) {
    fuzz::read_as_catalog(file.path(), {CatalogFormat::gadget, mass});
  }
  fuzz::may_refuse([&] {
    const auto reader = open_subhalo_tab(file.path(), {});
    for (HaloRow row; reader->next(row);) continue;
  });
  fuzz::may_refuse([&] { read_grid(inspect_grid(file.path(), {}), 0, 3, {}); });
  return 0;
}
