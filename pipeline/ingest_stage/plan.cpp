#include "ingest_stage/plan.hpp"

#include <cmath>

#include "ingest_stage/agreement.hpp"
#include "ingest_stage/grid_values.hpp"
#include "ingest_stage/pairing.hpp"
#include "ingest_stage/seeded_box.hpp"
#include "ingest_stage/uniform_gas.hpp"
#include "ingest_stage/units/file_units.hpp"
#include "ingest_stage/velocities.hpp"

namespace arc::ingest {
namespace {

/// A static run freezes its snapshot or grid at that file's redshift.
std::optional<double> frozen_redshift(const Manifest& manifest, const Inputs& inputs) {
  if (manifest.is_cosmological()) return {};
  if (!inputs.snapshots.empty()) return inputs.snapshots[0].parts.header().redshift;
  return inputs.grids.empty() ? std::nullopt : inputs.grids[0].redshift;
}

/// Msun, in a box of this comoving side in cm.
double matter_in_box(const Cosmology& cosmology, double box) {
  return cosmology.omega_m * cosmology.critical_density() * std::pow(box, 3) /
         constants::solar_mass;
}

EpochHeader plan_header(const Manifest& manifest, const Cosmology& cosmology, double box,
                        const EpochPlan& epoch, std::optional<double> frozen) {
  EpochHeader header{static_cast<int>(manifest["grid"]["cells"].number()),
                     box / (1 + frozen.value_or(0))};
  if (cosmology.omega_m > 0 && cosmology.omega_b > 0) header.cosmology = cosmology;
  if (manifest.is_cosmological()) {
    header.redshift = epoch.redshift;
    header.time = cosmology.age(*epoch.redshift);
    if (!(header.time > 0)) {
      manifest["cosmology"].reject("this universe has no Big Bang; check omega_lambda");
    }
  } else if (epoch.snapshot ||
             (epoch.grid &&
              grid_values(*epoch.grid, manifest["density"]["quantity"]).quantity != "n_H")) {
    if (!frozen) {
      manifest["density"]["quantity"].reject(
          "a static run needs the density itself; give a grid of n_H, or the grid's redshift and "
          "the cosmology");
    }
    require_cosmology(cosmology, manifest, "the mean density follows from the cosmology");
    header.mean_density = cosmic_hydrogen(manifest, cosmology) * std::pow(1 + *frozen, 3);
  }
  if (epoch.snapshot && epoch.snapshot->count(1) > 0 && header.cosmology) {
    header.particle_mass =
        matter_in_box(cosmology, box) / static_cast<double>(epoch.snapshot->count(1));
  }
  return header;
}

void remark_on(const EpochPlan& epoch, IngestSurvey& survey) {
  if (epoch.snapshot && epoch.snapshot->types == std::vector{0}) {
    mention(survey.notes,
            "density: following the gas particles (density.particles chooses others)");
  }
  if (epoch.grid && epoch.grid->order_is_assumed) {
    mention(survey.warnings, fmt::format("density: a grid does not record the order of its axes; "
                                         "assuming {} (set its axis_order)",
                                         epoch.grid->format == GridFormat::cbin ? "xyz" : "zyx"));
  }
  if (!epoch.catalog) return;
  const std::string& format = epoch.catalog->parts.header().format;
  mention(survey.notes,
          fmt::format("halos: {}, with the mass {}", format, epoch.catalog->traits.mass_column));
  if (epoch.catalog->traits.hides_subhalos && !epoch.catalog->keep_subhalos) {
    mention(survey.warnings,
            fmt::format(
                "halos: the {} catalogs have no parent id, so any subhalos in them count twice; "
                "name one in halos.columns.parent, or accept this with \"subhalos\": \"include\"",
                format));
  }
}

void estimate_resources(const Manifest& manifest, IngestPlan& plan) {
  IngestSurvey& survey = plan.survey;
  const double cells = std::pow(manifest["grid"]["cells"].number(), 3);
  const bool adaptive = manifest["density"]["assignment"].text() == "adaptive";
  survey.disk_bytes = 0;
  double stream_bytes = 64.0 * particles_per_chunk;
  double momentum_bytes = 0;  // for each cell
  for (const EpochPlan& epoch : plan.epochs) {
    const double halos = epoch.catalog ? epoch.catalog->traits.approximate_rows : 0;
    survey.most_halos = std::max(survey.most_halos, halos);
    survey.disk_bytes += (plan.uniform.clumps.empty() ? 8 : 12) * cells + 40 * halos;
    if (epoch.has_velocities()) {
      survey.disk_bytes += 12 * cells;
      momentum_bytes = !epoch.snapshot ? 16 : adaptive ? 34 : 32;
    }
    if (epoch.grid) stream_bytes = std::max(stream_bytes, 8 * std::pow(epoch.grid->cells, 2));
  }
  // A double and two floats for each cell; the adaptive kernel has a second double for a while.
  survey.memory_bytes =
      ((adaptive ? 18 : 16) + momentum_bytes) * cells + 80 * survey.most_halos + stream_bytes;
  if (manifest["density"]["lpt"]) {
    survey.memory_bytes =
        lpt_bytes(static_cast<int>(manifest["grid"]["cells"].number())) + 80 * survey.most_halos;
  }
}

void list_inputs(const Inputs& inputs, std::vector<Path>& files) {
  const auto add = [&](const Parts& parts) {
    const auto& members = parts.header().members;
    const auto& own = members.empty() ? parts.paths : members;
    files.insert(files.end(), own.begin(), own.end());
  };
  for (const Snapshot& snapshot : inputs.snapshots) add(snapshot.parts);
  for (const GridFile& grid : inputs.grids) {
    files.push_back(grid.path);
    for (const VelocityGrid& velocity : grid.velocities) {
      const Path& path = velocity.file.path;
      if (path != grid.path && path != files.back()) files.push_back(path);
    }
  }
  for (const DatedCatalog& dated : inputs.catalogs) add(dated.catalog.parts);
}

}  // namespace

IngestPlan plan_ingest(const Manifest& manifest, Problems& problems, const Communicator& ranks) {
  IngestPlan plan;
  if (!manifest["density"] || !manifest["grid"]) return plan;  // already refused by the schema
  const std::size_t known_problems = problems.messages().size();
  const auto sound = [&] { return problems.messages().size() == known_problems; };
  estimate_resources(manifest, plan);

  Inputs inputs = find_inputs(manifest, problems, ranks);
  list_inputs(inputs, plan.survey.inputs);
  const bool all_found = sound();
  const Cosmology cosmology = agreed_cosmology(manifest, inputs, problems);
  const bool is_seeded = static_cast<bool>(manifest["density"]["lpt"]);
  if (is_seeded) problems.attempt([&] { check_seeded_box(manifest); });
  const bool has_density = manifest["density"]["uniform"] || is_seeded ||
                           !inputs.snapshots.empty() || !inputs.grids.empty();
  if (!has_density) return plan;
  plan.h = cosmology.h;
  // What a file that could not be read may record is not missing.
  const bool lacks_cosmology = cosmology.h == 0 && manifest.is_cosmological();
  if (!all_found && (lacks_cosmology || !manifest["grid"]["box_size"])) return plan;
  if (manifest.is_cosmological() && all_found) {
    problems.attempt(
        [&] { require_cosmology(cosmology, manifest, "a cosmological run needs the cosmology"); });
  }

  const auto frozen = frozen_redshift(manifest, inputs);
  double box = 0;
  if (cosmology.h > 0 || !manifest.is_cosmological() || !manifest["grid"]["box_size"]) {
    problems.attempt([&] {
      box =
          settle_units(manifest, cosmology, 1 + frozen.value_or(0), inputs, plan.survey, problems);
    });
  }
  if (all_found && (!is_seeded || sound())) {
    problems.attempt(
        [&] { plan.epochs = pair_by_redshift(manifest, std::move(inputs), plan.survey); });
  }
  if (!sound()) return plan;

  problems.attempt([&] {
    for (const EpochPlan& epoch : plan.epochs) {
      plan.survey.epochs.push_back(plan_header(manifest, cosmology, box, epoch, frozen));
      remark_on(epoch, plan.survey);
    }
    if (is_seeded) remark_on_seeded_box(manifest, plan.survey);
    settle_velocities(manifest, cosmology, box, plan);
    if (manifest["density"]["uniform"]) {
      plan.uniform = read_uniform_gas(manifest, cosmology, plan.survey.epochs.front());
    }
  });
  if (frozen) {
    plan.survey.notes.push_back(
        fmt::format("a static run: the box is frozen as it is at z = {:.6g}", *frozen));
  }
  if (cosmology.h > 0 && (frozen || manifest.is_cosmological())) {
    plan.matter_mass = matter_in_box(cosmology, box);
  }
  estimate_resources(manifest, plan);
  return plan;
}

}  // namespace arc::ingest
