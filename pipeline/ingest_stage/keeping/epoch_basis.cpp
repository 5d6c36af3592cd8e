#include "ingest_stage/keeping/epoch_basis.hpp"

#include <map>
#include <nlohmann/json.hpp>

#include "stage/parameters.hpp"

namespace arc::ingest {
namespace {

Json number_or_null(const std::optional<double>& number) {
  return number ? Json(*number) : Json();
}

Json layout_of_grid(const GridFile& grid) {
  return Json::array({static_cast<int>(grid.format), grid.cells, grid.x_is_slowest, grid.dataset,
                      grid.offset, grid.width, grid.byte_order == std::endian::little,
                      number_or_null(grid.redshift)});
}

/// Any of these may come from the header of another epoch's file.
Json settled_values(const IngestPlan& plan, std::size_t index) {
  const EpochPlan& epoch = plan.epochs[index];
  const EpochHeader& header = plan.survey.epochs[index];
  Json values{{"redshift", number_or_null(header.redshift)},
              {"box_size", header.box_size},
              {"h", plan.h},
              {"mean_density", number_or_null(header.mean_density)}};
  if (const auto& cosmology = header.cosmology) {
    values["cosmology"] = {cosmology->omega_m, cosmology->omega_b, cosmology->omega_lambda};
  }
  if (const auto& snapshot = epoch.snapshot) {
    values["snapshot"] =
        Json::array({snapshot->types, snapshot->mass_unit, number_or_null(snapshot->velocity_unit),
                     number_or_null(snapshot->parts.header().box)});
  } else if (epoch.grid) {
    values["grid"] = layout_of_grid(*epoch.grid);
    for (const VelocityGrid& velocity : epoch.grid->velocities) {
      values["velocities"].push_back(Json::array({layout_of_grid(velocity.file), velocity.unit}));
    }
  } else if (!epoch.is_seeded) {
    // Proper densities and radii are those of the first epoch.
    values["uniform"].push_back(plan.uniform.density);
    for (const Clump& clump : plan.uniform.clumps) {
      values["uniform"].push_back(Json::array({clump.density, clump.radius}));
    }
  }
  if (const auto& catalog = epoch.catalog) {
    values["catalog"] =
        Json::array({catalog->box, catalog->centred, catalog->mass_unit, catalog->keep_subhalos});
  }
  return values;
}

}  // namespace

Json epoch_parameters(const Manifest& manifest, const IngestPlan& plan, std::size_t index) {
  Json parameters = ingest_parameters(manifest);
  Json& density = parameters["density"];
  density.erase("grids");
  if (density.contains("lpt")) density["lpt"].erase("redshifts");
  if (parameters.contains("halos")) parameters["halos"].erase("catalogs");
  parameters["epoch"] = settled_values(plan, index);
  return parameters;
}

std::vector<Path> epoch_inputs(const EpochPlan& epoch) {
  std::vector<Path> files;
  const auto add = [&](const Parts& parts) {
    const auto& own = parts.header().members.empty() ? parts.paths : parts.header().members;
    files.insert(files.end(), own.begin(), own.end());
  };
  if (epoch.snapshot) add(epoch.snapshot->parts);
  if (epoch.grid) {
    files.push_back(epoch.grid->path);
    for (const VelocityGrid& velocity : epoch.grid->velocities) files.push_back(velocity.file.path);
  }
  if (epoch.catalog) add(epoch.catalog->parts);
  return files;
}

std::vector<int> epoch_of_each_input(const IngestPlan& plan) {
  // A file that serves several epochs is listed once for each.
  std::multimap<Path, int> readers;
  for (int epoch = 0; epoch < std::ssize(plan.epochs); ++epoch) {
    for (const Path& file : epoch_inputs(plan.epochs[epoch])) {
      const auto [first, end] = readers.equal_range(file);
      if (first == end || std::prev(end)->second != epoch) readers.emplace(file, epoch);
    }
  }
  std::vector<int> epochs;
  for (const Path& file : plan.survey.inputs) {
    const auto [first, end] = readers.equal_range(file);
    epochs.push_back(first == end ? -1 : first->second);
    if (first != end && std::next(first) != end) readers.erase(first);
  }
  return epochs;
}

}  // namespace arc::ingest
