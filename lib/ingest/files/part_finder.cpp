#include "ingest/files/part_finder.hpp"

#include <boost/filesystem/operations.hpp>

#include "ingest/files/file_names.hpp"
#include "ingest/files/recognise.hpp"

namespace arc::ingest {

void carry_members(Parcel& parcel, PartFacts& facts) {
  auto& [format, mass_column, length, mass, unread_length, unread_mass, relative_length,
         hides_subhalos, rows] = facts.traits;
  parcel.carry(facts.exists, facts.header, format, mass_column, length, mass, unread_length,
               unread_mass, relative_length, hides_subhalos, rows);
}

PartFacts PartFinder::read(const Path& path, bool may_be_missing) const {
  if (boost::system::error_code ignored; may_be_missing && !fs::exists(path, ignored)) {
    return {false};
  }
  const FileKind kind = recognise(path);
  PartFacts found;
  if (options_) {
    const auto reader = open_catalog(path, *options_, kind);
    found = {true, reader->header(), reader->traits()};
    found.header.approximate_rows = found.traits.approximate_rows;
    found.header.is_divisible = reader->is_divisible();
  } else {
    found.header = open_snapshot(path, kind)->header();
  }
  if (!found.header.kind) found.header.kind = kind;
  return found;
}

void PartFinder::look_at(const std::vector<Path>& paths, bool may_be_missing) {
  std::vector<Path> unknown;
  for (const Path& path : paths) {
    const auto [entry, is_new] = known_.try_emplace(path);
    const std::optional<PartFacts>& before = entry->second.value;
    // The reader has the words for a missing file that the user named.
    if (is_new || (before && !before->exists && !may_be_missing)) unknown.push_back(path);
  }
  auto findings = turns_.each(
      unknown.size(), [&](std::size_t index) { return read(unknown[index], may_be_missing); });
  for (std::size_t index = 0; index < unknown.size(); ++index) {
    known_[unknown[index]] = std::move(findings[index]);
  }
}

void PartFinder::look_ahead(const std::vector<Path>& paths) {
  look_at(paths, false);
}

const PartFacts& PartFinder::facts(const Path& path) {
  look_ahead({path});
  return known_.at(path).get();
}

/// Names such as "halos_z8.064" only look like parts: their redshifts differ.
int PartFinder::count_parts_in_folder(const Path& any) {
  const auto first = part_name(any, 0);
  if (!first) return 1;
  const std::vector<Path> alike = turns_.one([&] {
    std::vector<Path> paths;
    boost::system::error_code ignored;
    for (const auto& entry : fs::directory_iterator(fs::absolute(any).parent_path(), ignored)) {
      const Path other = any.parent_path() / entry.path().filename();
      if (part_name(other, 0) == first) paths.push_back(other);
    }
    return paths;
  });
  look_ahead(alike);
  return static_cast<int>(std::ranges::count_if(alike, [&](const Path& other) {
    return facts(other).header.redshift == facts(any).header.redshift;
  }));
}

Parts PartFinder::gather(const Path& any) {
  const FileHeader header = facts(any).header;
  const int count = header.has_uncounted_parts ? count_parts_in_folder(any) : header.parts;
  Parts parts;
  if (count <= 1) {
    parts = {{any}, {header}};
  } else if (!part_name(any, 0)) {
    reject(
        "{}: its header says that it is one of {} files, but its name has no part number; keep "
        "the names that the code wrote, such as snapshot_000.0",
        any.string(), count);
  }
  // One for each rank at a time, since a damaged header may claim a million.
  for (int first = 0; count > 1 && first < count; first += turns_.ranks().size()) {
    std::vector<Path> paths;
    for (int part = first; part < std::min(first + turns_.ranks().size(), count); ++part) {
      paths.push_back(*part_name(any, part));
    }
    look_at(paths, true);
    for (const Path& path : paths) {
      const PartFacts& part = known_.at(path).get();
      if (!part.exists) {
        reject("{}: this part is missing; {} is one of {} files, which must all be in its folder",
               path.string(), any.filename().string(), count);
      }
      parts.add(path, part.header);
    }
  }
  parts.check_totals();
  return parts;
}

}  // namespace arc::ingest
