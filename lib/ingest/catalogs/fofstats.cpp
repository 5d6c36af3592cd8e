#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <cmath>

#include "core/errors.hpp"
#include "ingest/catalogs/block_catalog.hpp"
#include "ingest/snapshots/snapshot_reader.hpp"

namespace arc::ingest {
namespace {

/// PKDGRAV3's TinyGroupTable: 28 floats, then in later versions four counts, and then an id.
namespace tiny_group {
constexpr std::uint64_t deepest_point = 0;
constexpr std::uint64_t centre = 16;
constexpr std::uint64_t centre_of_mass = 28;
constexpr std::uint64_t mass = 96;
constexpr std::uint64_t counts = 112;
constexpr std::uint64_t id = 128;
}  // namespace tiny_group

/// Read with the wrong length, a record has a count where a float should be, or the reverse.
bool is_group_record(const ByteBlock& block, std::uint64_t start, std::uint64_t bytes) {
  for (std::uint64_t axis = 0; axis < 12; axis += 4) {
    for (const std::uint64_t field : {tiny_group::deepest_point, tiny_group::centre}) {
      const float value = block.at<float>(start + field + axis);
      if (!(std::abs(value) < 0.51) || std::fpclassify(value) == FP_SUBNORMAL) return false;
    }
  }
  for (std::uint64_t at = tiny_group::counts; at < std::min(bytes, tiny_group::id); at += 4) {
    if (block.at<std::uint32_t>(start + at) >= 1U << 29U) return false;
  }
  const float mass = block.at<float>(start + tiny_group::mass);
  return mass > 1e-20 && mass < 1;
}

/// The lengths of a record under which the file's first ones make sense.
std::vector<std::uint64_t> possible_record_bytes(const BinaryFile& file) {
  constexpr std::uint64_t records_tried = 256;
  std::vector<std::uint64_t> possible;
  for (const std::uint64_t bytes : {112, 128, 136}) {
    if (file.size() % bytes != 0) continue;
    // Most files of another kind fail at once.
    if (file.size() > 0 && !is_group_record(file.block(0, bytes), 0, bytes)) continue;
    const std::uint64_t length = std::min(file.size(), records_tried * bytes);
    const ByteBlock block = file.block(0, length);
    std::uint64_t start = 0;
    while (start < length && is_group_record(block, start, bytes)) start += bytes;
    if (start == length) possible.push_back(bytes);
  }
  return possible;
}

/// "run.00012.fofstats.0" has no redshift, but the snapshot "run.00012" beside it does.
std::optional<double> redshift_of_snapshot(const Path& path) {
  const std::string name = path.filename().string();
  const Path snapshot = path.parent_path() / name.substr(0, name.find(".fofstats"));
  boost::system::error_code ignored;
  if (snapshot.filename() == name || !fs::is_regular_file(snapshot, ignored)) return {};
  try {
    return open_tipsy(snapshot)->header().redshift;
  } catch (const InputError&) {
    return {};
  }
}

class Fofstats : public BlockCatalog {
 public:
  Fofstats(const Path& path, const CatalogOptions& options) : BlockCatalog(path), file_(path) {
    header_.format = "PKDGRAV3 fofstats";
    header_.parts = 0;
    header_.has_uncounted_parts = true;
    header_.in_box_units = true;
    header_.redshift = redshift_of_snapshot(path);
    traits_.format = CatalogFormat::pkdgrav;
    traits_.mass_column = "fMass";
    refuse_choices(options);
    const auto possible = possible_record_bytes(file_);
    if (possible.empty() || (possible.size() > 1 && file_.size() > 0)) {
      reject(
          "{}: its {} bytes do not show PKDGRAV3's groups in records of 112, 128 or 136 bytes; it "
          "is truncated or from another version, so copy it again or write it as a text table",
          file_.name(), file_.size());
    }
    record_bytes_ = possible[0];
    set_counts(file_.size() / record_bytes_, 0);
    header_.totals.clear();
  }

 private:
  void fill(std::uint64_t first, std::vector<HaloRow>& rows) const override {
    const ByteBlock block = file_.block(first * record_bytes_, rows.size() * record_bytes_);
    // Both are offsets from the deepest point. Users of the oldest records take the second.
    const std::uint64_t centre =
        record_bytes_ > tiny_group::counts ? tiny_group::centre : tiny_group::centre_of_mass;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const std::uint64_t start = row * record_bytes_;
      for (std::uint64_t axis = 0; axis < 3; ++axis) {
        const double place = 0.5 + block.at<float>(start + tiny_group::deepest_point + 4 * axis) +
                             block.at<float>(start + centre + 4 * axis);
        rows[row].position[axis] = std::abs(place - 0.5) < 1 ? place - std::floor(place) : place;
      }
      rows[row].mass = block.at<float>(start + tiny_group::mass);
      if (record_bytes_ > tiny_group::id) {
        rows[row].id = block.at<std::uint64_t>(start + tiny_group::id);
      }
    }
  }

  BinaryFile file_;
  std::uint64_t record_bytes_ = 0;
};

}  // namespace

bool is_fofstats(const BinaryFile& file) {
  const std::string name = Path(file.name()).filename().string();
  const std::size_t mark = name.rfind(".fofstats");
  if (mark != std::string::npos && name.find_first_not_of(".0123456789", mark + 9) > name.size()) {
    return true;
  }
  // Text, and the oldest records, which are floats alone, could pass by chance.
  const auto possible = possible_record_bytes(file);
  return file.size() > 0 && possible.size() == 1 && possible[0] > tiny_group::counts &&
         file.text(tiny_group::counts, 16) != std::string(16, '\0');
}

std::unique_ptr<CatalogReader> open_fofstats(const Path& path, const CatalogOptions& options) {
  return std::make_unique<Fofstats>(path, options);
}

}  // namespace arc::ingest
