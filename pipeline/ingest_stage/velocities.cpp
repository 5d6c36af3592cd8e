#include "ingest_stage/velocities.hpp"

#include <algorithm>
#include <cmath>

#include "io/hdf5/hdf5_reader.hpp"
#include "io/hdf5/hdf5_statements.hpp"

namespace arc::ingest {
namespace {

constexpr double km_per_second = 1e5;

/// The file's unit or the manifest's, in cm/s, which must agree.
std::optional<double> agreed_speed(const Entry& stated, std::optional<double> own,
                                   const std::string& file) {
  if (!stated) return own;
  const double unit = stated.unit(Dimension::velocity).cgs(0);
  if (own && std::abs(*own / unit - 1) > 1e-3) {
    stated.reject("is {}, but the velocities of {} are in {:.6g} km/s; correct or remove it",
                  stated.text(), file, *own / km_per_second);
  }
  return unit;
}

/// Whether a dataset beside the density says by its shape and its unit that it is a velocity.
bool has_velocity_dataset(const GridFile& density, const std::string& dataset) {
  if (density.format != GridFormat::hdf5) return false;
  const Hdf5Reader file(density.path);
  return file.is_dataset(dataset) && file.shape(dataset) == file.shape(density.dataset) &&
         hdf5_unit(file, dataset).quantity(Dimension::velocity).has_value();
}

double grid_velocity_unit(const GridFile& grid, const Entry& stated) {
  std::optional<double> own;
  if (grid.unit.says_anything()) {
    const auto unit = grid.unit.quantity(Dimension::velocity);
    if (!unit || unit->h_power != 0 || unit->frame == Frame::comoving || grid.unit.log_base > 0) {
      reject("{}: {} has the unit \"{}\"; save it as a proper peculiar velocity, such as km/s",
             grid.path.string(), grid.dataset, grid.unit.text);
    }
    own = unit->value;
  }
  if (!own && !stated) {
    reject("{}: records no unit for its velocities; give one, such as \"km/s\", in {}",
           grid.path.string(), stated.key());
  }
  return *agreed_speed(stated, own, grid.path.string()) / km_per_second;
}

/// In km/s, with the power of the scale factor put in.
double snapshot_velocity_unit(const Snapshot& snapshot, const Entry& stated, double box_unit,
                              IngestSurvey& survey) {
  // A part without particles has no datasets to state a unit.
  const auto& headers = snapshot.parts.headers;
  const auto stating = std::ranges::find_if(headers, [](const FileHeader& part) {
    return std::ranges::any_of(part.counts, [](std::uint64_t count) { return count > 0; });
  });
  const FileHeader& header = *stating;
  auto unit = agreed_speed(stated, header.velocity_unit, snapshot.parts.name());
  if (!unit) {
    unit = header.in_box_units ? box_unit : km_per_second;
    mention(survey.notes,
            fmt::format("density: the {} files record no velocity unit; assuming {:.6g} km/s, "
                        "times a^{} (density.units.velocity sets it)",
                        header.format, *unit / km_per_second, header.velocity_a_power));
  }
  return *unit / km_per_second * std::pow(1 + *header.redshift, -header.velocity_a_power);
}

}  // namespace

bool wants_velocities(const Manifest& manifest) {
  const Entry wanted = manifest["density"]["velocities"];
  return manifest.is_cosmological() && (!wanted || wanted.flag());
}

std::vector<VelocityGrid> find_velocity_grids(const Entry& item, const GridFile& density) {
  GridOptions options = listed_grid_options(item);
  const Entry named = item["velocity"];
  std::vector<VelocityGrid> grids;
  for (const std::string axis : {"x", "y", "z"}) {
    const Entry component = named[axis];
    options.format = GridFormat::automatic;
    options.usual_dataset = "/fields/velocity_" + axis;
    options.dataset = component["dataset"] ? component["dataset"].text() : "";
    if (!named && !has_velocity_dataset(density, options.usual_dataset)) {
      return {};
    }
    const GridFile grid =
        inspect_grid(component["path"] ? component["path"].file() : density.path, options);
    if (grid.path == density.path && grid.dataset == density.dataset) {
      component.reject("this is the density itself; give the velocity's path or dataset");
    }
    if (grid.cells != density.cells) {
      item.reject("its density has {}^3 cells and its velocity along {} has {}^3; make them alike",
                  density.cells, axis, grid.cells);
    }
    if (grid.redshift && density.redshift && !same_redshift(*grid.redshift, *density.redshift)) {
      component.reject("{} is at z = {:.6g} and its density at {:.6g}; name the matching file",
                       grid.path.string(), *grid.redshift, *density.redshift);
    }
    grids.push_back({grid, grid_velocity_unit(grid, named["unit"])});
  }
  return grids;
}

void settle_velocities(const Manifest& manifest, const Cosmology& cosmology, double box,
                       IngestPlan& plan) {
  if (!manifest.is_cosmological()) return;
  const double box_unit = cosmology.hubble_rate(0) * box / std::sqrt(8 * constants::pi / 3);
  std::size_t without = 0;
  for (EpochPlan& epoch : plan.epochs) {
    if (epoch.snapshot && wants_velocities(manifest) &&
        std::ranges::all_of(epoch.snapshot->parts.headers, &FileHeader::has_velocities)) {
      epoch.snapshot->velocity_unit = snapshot_velocity_unit(
          *epoch.snapshot, manifest["density"]["units"]["velocity"], box_unit, plan.survey);
    }
    if ((epoch.snapshot || epoch.grid) && !epoch.has_velocities()) ++without;
  }
  if (without == 0) return;
  plan.survey.notes.push_back(
      fmt::format("density: {} of {} epochs have no velocities; arc-reduce derives them from the "
                  "density by linear theory",
                  without, plan.epochs.size()));
}

}  // namespace arc::ingest
