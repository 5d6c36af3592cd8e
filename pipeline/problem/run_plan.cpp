#include "problem/run_plan.hpp"
#include "problem/output_input.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "core/constants.hpp"
#include "core/log.hpp"
#include "problem/emissivity_input.hpp"
#include "problem/solver_options.hpp"
#include "problem/source_input.hpp"
#include "problem/unresolved_input.hpp"

namespace arc {
namespace {

/// Redshifts this close are one: a file's 9.0000001 is the user's 9.
constexpr double redshift_slack = 1e-4;

void plan_static_outputs(const Entry& time, double h, RunPlan& plan) {
  if (time["start_redshift"]) {
    time["start_redshift"].reject(
        "the outputs are times, so the run is static; remove this key, or give redshifts");
  }
  for (const Entry& output : time["outputs"].items()) {
    if (!output.is_text()) output.reject("give only times, or only redshifts");
    const double when = output.cgs(Dimension::time, h);
    if (!plan.output_times.empty() && when <= plan.output_times.back()) {
      output.reject("{} is not after the output before it; list rising times", output.text());
    }
    plan.output_times.push_back(when);
  }
}

std::vector<double> output_redshifts(const Entry& outputs, double start, const Setting& setting) {
  std::vector<double> redshifts;
  if (!outputs) {
    std::ranges::copy_if(setting.redshifts, std::back_inserter(redshifts),
                         [&](double redshift) { return redshift < start - redshift_slack; });
    if (redshifts.empty()) {
      outputs.reject("no snapshot comes after the start, z = {:g}; list the redshifts to write",
                     start);
    }
  }
  for (const Entry& output : outputs.items()) {
    if (!output.is_number()) output.reject("give only redshifts, or only times");
    if (output.number() > start + redshift_slack) {
      output.reject("z = {} is before the start, z = {:g}; remove it, or raise time.start_redshift",
                    output.number(), start);
    }
    if (!redshifts.empty() && output.number() >= redshifts.back()) {
      output.reject("z = {} is not after the output before it; list falling redshifts",
                    output.number());
    }
    redshifts.push_back(std::min(output.number(), start));
  }
  return redshifts;
}

void plan_cosmological_outputs(const Entry& time, const Setting& setting, bool with_halos,
                               RunPlan& plan) {
  const Entry given = time["start_redshift"];
  const std::vector<double>& snapshots = setting.redshifts;
  const double start = given || snapshots.empty() ? given.number() : snapshots.front();
  plan.problem.start_redshift = start;
  plan.output_redshifts = output_redshifts(time["outputs"], start, setting);
  for (const double redshift : plan.output_redshifts) {
    plan.output_times.push_back(setting.cosmology->age(redshift) - setting.cosmology->age(start));
  }
  if (snapshots.empty()) return;
  if (start > snapshots.front() + redshift_slack) {
    log::warn(
        "the run starts before the first snapshot, z = {:.4g}, and uses its density until then{}",
        snapshots.front(),
        with_halos ? "; its halos grow in, as the catalogs' own growth suggests" : "");
  }
  if (plan.output_redshifts.back() < snapshots.back() - redshift_slack) {
    log::warn(
        "beyond the last snapshot, z = {:.4g}, the comoving density and the halos stay as "
        "they were",
        snapshots.back());
  }
}

void read_sources_and_options(const Manifest& manifest, double h, RunPlan& plan, Problems& problems,
                              const Communicator& ranks) {
  Problem& problem = plan.problem;
  const Entry rt = manifest["rt"];
  if (manifest["gas"]) problems.attempt([&] { read_gas(manifest["gas"], problem); });
  if (manifest["sources"]) read_sources(manifest["sources"], h, plan, problems, ranks);
  if (!rt) return;
  problems.attempt([&] { read_transport(rt, problem); });
  problems.attempt([&] { read_rays(rt["rays"], h, problem); });
  problems.attempt([&] { read_time_step(rt["time_step"], h, problem); });
  problems.attempt([&] { read_mean_free_path(rt, h, problem); });
  problems.attempt([&] { read_absorbers(rt, h, problem); });
  problem.background = rt["background"] ? rt["background"].flag()
                                        : problem.periodic && problem.cosmology.has_value();
  problem.seed = rt["seed"].integer();
  if (const Entry subvolumes = rt["decomposition"]["subvolumes"]) {
    std::ranges::copy(subvolumes.vector3(), plan.subvolumes.begin());
  }
}

bool is_periodic(const Manifest& manifest) {
  return manifest["grid"]["boundary"] && manifest["grid"]["boundary"].text() == "periodic";
}

bool is_frozen(const Manifest& manifest) {
  const auto grids = manifest["density"]["grids"].items();
  return manifest["density"]["snapshots"] || (!grids.empty() && grids[0]["redshift"]);
}

/// omega_b / omega_m, which turns a halo's mass into baryons.
double baryon_fraction(const Manifest& manifest, const Setting& setting) {
  const Entry sources = manifest["sources"];
  if (!manifest["halos"] && !sources["unresolved"] && !sources["galaxies"]) {
    sources["halos"].reject(
        "there are no halos to shine; add halos.catalogs or sources.unresolved");
  }
  if (setting.cosmology) return setting.cosmology->omega_b / setting.cosmology->omega_m;
  return manifest["cosmology"]["omega_b"].number() / manifest["cosmology"]["omega_m"].number();
}

}  // namespace

Setting setting_of(const std::vector<EpochHeader>& epochs, const Manifest& manifest) {
  Setting setting{epochs.at(0).cosmology, epochs.at(0).box_size};
  if (manifest["density"]["uniform"] && !manifest["halos"]) return setting;
  for (const EpochHeader& epoch : epochs) {
    if (epoch.redshift) setting.redshifts.push_back(*epoch.redshift);
    setting.particle_mass = std::max(setting.particle_mass, epoch.particle_mass);
  }
  return setting;
}

double RunPlan::redshift_at(double time) const {
  if (time == 0) return problem.start_redshift;
  const auto output = std::ranges::find(output_times, time);
  if (output != output_times.end()) return output_redshifts[output - output_times.begin()];
  return problem.cosmology->redshift_at(problem.cosmology->age(problem.start_redshift) + time);
}

RunPlan plan_run(const Manifest& manifest, const Setting& setting, const Communicator& ranks) {
  RunPlan plan;
  Problem& problem = plan.problem;
  problem.cells = static_cast<int>(manifest["grid"]["cells"].integer());
  problem.box_size = setting.box_size;
  problem.periodic = is_periodic(manifest);
  const Entry given_h = manifest["cosmology"]["h"];
  const double h = setting.cosmology ? setting.cosmology->h : given_h ? given_h.number() : 0;

  Problems problems;
  if (!manifest.is_cosmological()) {
    problems.attempt([&] { plan_static_outputs(manifest["time"], h, plan); });
  } else if (setting.cosmology) {
    problem.cosmology = setting.cosmology;
    problems.attempt([&] {
      plan_cosmological_outputs(manifest["time"], setting, static_cast<bool>(manifest["halos"]),
                                plan);
    });
  } else {
    problems.add(manifest["cosmology"].place() +
                 ": a run in redshifts needs it; or give time.outputs as times, like \"10 Myr\"");
  }
  if (!std::ranges::all_of(plan.output_times, [](double time) { return std::isfinite(time); })) {
    problems.add(manifest["cosmology"].place() +
                 ": with this omega_m and omega_lambda the universe has no Big Bang; check both");
  }
  plan.frame = {problem.box_size, problem.cells, setting.cosmology.value_or(Cosmology{h})};
  if (manifest.is_cosmological()) plan.frame->start_redshift = problem.start_redshift;
  plan.frame->is_frozen = !manifest.is_cosmological() && is_frozen(manifest);
  read_sources_and_options(manifest, h, plan, problems, ranks);
  problems.attempt([&] { read_unresolved(manifest, setting, problem); });
  if (!manifest["sources"]["halos"].items().empty() || problem.sources.galaxies() != nullptr) {
    problems.attempt([&] { problem.baryon_fraction = baryon_fraction(manifest, setting); });
  }
  problems.attempt([&] { plan.storage = read_state_storage(manifest, problem); });
  ranks.together([&] { problems.reject_if_any(); });
  if (problem.ray_length() < problem.rays.max_length) {
    log::info("{}: rays end after 100 cMpc/h, and the background takes their light on from there",
              manifest["rt"]["rays"]["max_length"].place());
  }
  note_emissivity_span(manifest["sources"]["grids"], plan);
  const SourceModels& sources = problem.sources;
  if (manifest["halos"] && sources.populations.empty() && sources.points.empty() &&
      sources.plane_waves.empty() && sources.emissivities.empty() &&
      !manifest.lost_any({"sources"})) {
    log::warn("{}: this key is missing, so the halos are dark and nothing ionizes the gas",
              manifest["sources"]["halos"].place());
  }
  return plan;
}

void check_without_setting(const Manifest& manifest, Problems& problems) {
  // Any sound values serve, since the plan is thrown away.
  const Setting stand_in{Cosmology{1, 1, 1, 0}, constants::megaparsec};
  RunPlan plan;
  plan.problem.box_size = stand_in.box_size;
  plan.problem.periodic = is_periodic(manifest);
  const Entry time = manifest["time"];
  if (manifest.is_cosmological()) {
    plan.problem.cosmology = stand_in.cosmology;
    const double start = time["start_redshift"] ? time["start_redshift"].number() : unbounded;
    if (time["outputs"]) {
      problems.attempt([&] { output_redshifts(time["outputs"], start, stand_in); });
    }
  } else {
    problems.attempt([&] { plan_static_outputs(time, 1, plan); });
  }
  read_sources_and_options(manifest, 1, plan, problems, {});
}

}  // namespace arc
