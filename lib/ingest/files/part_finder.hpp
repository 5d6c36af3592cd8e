#pragma once

#include <map>
#include <optional>
#include <vector>

#include "ingest/catalogs/catalog_reader.hpp"
#include "ingest/files/parts.hpp"
#include "io/ranks/turns.hpp"

namespace arc::ingest {

/// What a file says when it is opened. A snapshot has no traits.
struct PartFacts {
  bool exists = true;
  FileHeader header;
  CatalogTraits traits;
};

/// Finds the files of snapshots or catalogs. Each header is read once, by one rank, and is then
/// known to all. Every call is collective.
class PartFinder {
 public:
  /// Of catalogs, if it is given their options.
  explicit PartFinder(Turns& turns, std::optional<CatalogOptions> options = {})
      : turns_(turns), options_(std::move(options)) {}

  /// Has the ranks read at once the headers that will be asked for.
  void look_ahead(const std::vector<Path>& paths);
  /// Finds all parts from any one, and checks that they belong together and add up to their total.
  Parts gather(const Path& any);
  const CatalogTraits& traits(const Path& path) { return facts(path).traits; }

 private:
  PartFacts read(const Path& path, bool may_be_missing) const;
  void look_at(const std::vector<Path>& paths, bool may_be_missing);
  const PartFacts& facts(const Path& path);
  int count_parts_in_folder(const Path& any);

  Turns& turns_;
  std::optional<CatalogOptions> options_;
  std::map<Path, Finding<PartFacts>> known_;
};

}  // namespace arc::ingest
