#include "ingest_stage/inputs.hpp"

#include <cmath>
#include <set>

#include "ingest/files/file_names.hpp"
#include "ingest/files/part_finder.hpp"
#include "ingest_stage/grid_values.hpp"
#include "ingest_stage/velocities.hpp"

namespace arc::ingest {
namespace {

Column column_from(const Entry& entry) {
  if (!entry) return {};
  if (entry.is_text()) return {entry.text()};
  return {"", static_cast<int>(entry.number())};
}

CatalogOptions catalog_options(const Entry& halos) {
  CatalogOptions options;
  options.format = halos["format"].choice<CatalogFormat>({{"auto", CatalogFormat::automatic},
                                                          {"gadget", CatalogFormat::gadget},
                                                          {"swift", CatalogFormat::swift},
                                                          {"rockstar", CatalogFormat::rockstar},
                                                          {"ahf", CatalogFormat::ahf},
                                                          {"c2ray", CatalogFormat::c2ray},
                                                          {"cubep3m", CatalogFormat::cubep3m},
                                                          {"pkdgrav", CatalogFormat::pkdgrav},
                                                          {"table", CatalogFormat::table}});
  const Entry columns = halos["columns"];
  if (const Entry definition = halos["mass_definition"]) {
    if (columns["mass"]) definition.reject("halos.columns.mass also chooses the mass; keep one");
    options.mass_definition =
        definition.choice<MassDefinition>({{"fof", MassDefinition::fof},
                                           {"vir", MassDefinition::virial},
                                           {"200c", MassDefinition::critical_200},
                                           {"500c", MassDefinition::critical_500},
                                           {"200m", MassDefinition::mean_200},
                                           {"subhalo", MassDefinition::subhalo}});
  }
  options.mass = column_from(columns["mass"]);
  options.position = column_from(columns["position"]);
  options.id = column_from(columns["id"]);
  options.parent = column_from(columns["parent"]);
  options.axes = {column_from(columns["x"]), column_from(columns["y"]), column_from(columns["z"])};
  return options;
}

void choose_types(Snapshot& snapshot, const Entry& particles) {
  std::vector<int> present;
  std::string listed;
  for (int type = 0; type < std::ssize(snapshot.parts.header().counts); ++type) {
    if (snapshot.count(type) == 0) continue;
    present.push_back(type);
    listed +=
        fmt::format("{}{} of type {}", listed.empty() ? "" : ", ", snapshot.count(type), type);
  }
  const auto wanted = [&](int type) {
    if (particles.is_list()) return std::ranges::count(particles.numbers(), type) > 0;
    const std::string choice = particles.text();
    if (choice == "dark_matter") return type == 1 || type == 2;
    return choice == "all" || type == 0 || (choice == "auto" && snapshot.count(0) == 0);
  };
  std::ranges::copy_if(present, std::back_inserter(snapshot.types), wanted);
  if (snapshot.types.empty()) {
    particles.reject("{} has none of these particles; it holds {}", snapshot.parts.name(),
                     listed.empty() ? "none at all" : listed);
  }
}

/// Calls `take` for each file that is not a part of one already taken, and reports a damaged set
/// of parts once. `take` returns the parts.
void for_each_output(const Finding<std::vector<Path>>& paths, std::set<Path>& seen,
                     Problems& problems,
                     const std::function<std::vector<Path>(const Path&)>& take) {
  std::set<Path> failed;
  problems.attempt([&] {
    for (const Path& path : paths.get()) {
      const Path family = part_name(path, 0).value_or(path);
      if (seen.contains(path) || failed.contains(family)) continue;
      const bool taken = problems.attempt([&] {
        for (const Path& part : take(path)) seen.insert(part);
      });
      if (!taken) failed.insert(family);
    }
  });
}

void require_same_units(const Parts& one, const Parts& other) {
  for (const auto member :
       {&FileHeader::length_unit, &FileHeader::mass_unit, &FileHeader::box_length}) {
    const Quantity mine = (one.header().*member).value_or(Quantity());
    const Quantity theirs = (other.header().*member).value_or(Quantity());
    if (mine.value == theirs.value && mine.h_power == theirs.h_power &&
        mine.frame == theirs.frame) {
      continue;
    }
    reject(
        "{} and {} are pieces of one catalog, but their headers give different units or boxes; "
        "make them "
        "alike",
        one.name(), other.name());
  }
}

/// The files that each item names, with their headers read.
std::vector<Finding<std::vector<Path>>> named_files(const std::vector<Entry>& items, Turns& turns,
                                                    PartFinder& finder) {
  auto named = turns.each(items.size(), [&](std::size_t index) {
    return (items[index].is_object() ? items[index]["path"] : items[index]).files();
  });
  std::vector<Path> all;
  for (const auto& paths : named) {
    if (paths.value) all.insert(all.end(), paths.value->begin(), paths.value->end());
  }
  finder.look_ahead(all);
  return named;
}

Catalog gather_catalog(const Path& any, const CatalogOptions& options, PartFinder& finder) {
  Catalog catalog{finder.gather(any), options, finder.traits(any)};
  catalog.traits.approximate_rows = 0;
  for (const FileHeader& part : catalog.parts.headers) {
    catalog.traits.approximate_rows += part.approximate_rows;
  }
  return catalog;
}

void find_snapshots(const Entry& density, Turns& turns, Inputs& inputs, Problems& problems) {
  PartFinder finder(turns);
  std::set<Path> seen;
  for (const auto& paths : named_files(density["snapshots"].items(), turns, finder)) {
    for_each_output(paths, seen, problems, [&](const Path& path) {
      Snapshot snapshot{finder.gather(path)};
      choose_types(snapshot, density["particles"]);
      return inputs.snapshots.emplace_back(std::move(snapshot)).parts.paths;
    });
  }
}

void find_catalogs(const Entry& halos, Turns& turns, Inputs& inputs, Problems& problems) {
  const CatalogOptions options = catalog_options(halos);
  PartFinder finder(turns, options);
  const std::vector<Entry> items = halos["catalogs"].items();
  const auto named = named_files(items, turns, finder);
  std::set<Path> seen;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const Entry& item = items[index];
    // With a redshift of its own, one file may serve several epochs.
    if (item["redshift"]) seen.clear();
    const std::size_t before = inputs.catalogs.size();
    for_each_output(named[index], seen, problems, [&](const Path& path) {
      Catalog catalog = gather_catalog(path, options, finder);
      auto paths = catalog.parts.paths;
      const auto redshift =
          agreed_redshift(item["redshift"], catalog.parts.header().redshift, path.string());
      if (item["redshift"] && inputs.catalogs.size() > before &&
          catalog.parts.header().parts == 0) {
        Catalog& whole = inputs.catalogs.back().catalog;  // a glob over the pieces of one table
        require_same_units(whole.parts, catalog.parts);
        whole.parts.paths.insert(whole.parts.paths.end(), paths.begin(), paths.end());
        const std::vector<FileHeader>& headers = catalog.parts.headers;
        whole.parts.headers.insert(whole.parts.headers.end(), headers.begin(), headers.end());
        whole.traits.approximate_rows += catalog.traits.approximate_rows;
      } else {
        inputs.catalogs.push_back({std::move(catalog), redshift});
      }
      return paths;
    });
  }
}

GridFile find_grid(const Entry& item, const Entry& quantity, bool with_velocities) {
  GridFile grid = inspect_listed_grid(item, "/fields/" + quantity.text());
  grid_values(grid, quantity);  // for its errors
  if (with_velocities) grid.velocities = find_velocity_grids(item, grid);
  return grid;
}

}  // namespace

Snapshot find_snapshot(const Path& any) {
  Turns alone;
  return {PartFinder(alone).gather(any)};
}

Catalog find_catalog(const Path& any, const CatalogOptions& options) {
  Turns alone;
  PartFinder finder(alone, options);
  return gather_catalog(any, options, finder);
}

Inputs find_inputs(const Manifest& manifest, Problems& problems, const Communicator& ranks) {
  Inputs inputs;
  Turns turns(ranks);
  const Entry density = manifest["density"];
  find_snapshots(density, turns, inputs, problems);
  const std::vector<Entry> items = density["grids"].items();
  const auto grids = turns.each(items.size(), [&](std::size_t index) {
    return find_grid(items[index], density["quantity"], wants_velocities(manifest));
  });
  for (const auto& grid : grids) problems.attempt([&] { inputs.grids.push_back(grid.get()); });
  if (const Entry halos = manifest["halos"]) {
    problems.attempt([&] { find_catalogs(halos, turns, inputs, problems); });
  }
  return inputs;
}

}  // namespace arc::ingest
