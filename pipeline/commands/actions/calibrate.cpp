#include "commands/actions/calibrate.hpp"

#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "calibration/factor_search.hpp"
#include "calibration/one_zone.hpp"
#include "calibration/trial_grids.hpp"
#include "commands/actions/run_survey.hpp"
#include "commands/stage_bases.hpp"
#include "commands/stage_programs.hpp"
#include "core/log.hpp"
#include "core/log_events.hpp"
#include "manifest/setting.hpp"
#include "reduce_stage/reduce_settings.hpp"
#include "stage/folder_lock.hpp"

namespace arc {
namespace {

/// For --set: every photons_per_baryon, times a factor.
std::vector<std::string> scaled_efficiencies(const Manifest& manifest, double factor) {
  std::vector<Entry> populations = manifest["sources"]["halos"].items();
  if (const Entry galaxies = manifest["sources"]["galaxies"]) populations.push_back(galaxies);
  std::vector<std::string> settings;
  for (const Entry& population : populations) {
    const Entry photons = population["photons_per_baryon"];
    if (photons.number() == 0) continue;
    settings.push_back(fmt::format("{}={:.10g}", photons.key(), factor * photons.number()));
  }
  return settings;
}

Target target_of(const Invocation& invocation) {
  if (invocation.tau.has_value() == invocation.z_mid.has_value()) {
    reject("give one target, as in --tau 0.054 or --z-mid 7.7; see arc-pipeline calibrate --help");
  }
  const Target target = invocation.tau ? Target{Target::Kind::depth, *invocation.tau}
                                       : Target{Target::Kind::midpoint, *invocation.z_mid};
  if (!std::isfinite(target.value)) reject("the target for {} must be a number", target.name());
  return target;
}

class Calibration {
 public:
  Calibration(const Invocation& invocation, const RunSurvey& run, const Target& target)
      : invocation_(invocation),
        run_(run),
        target_(target),
        options_(read_reduce_settings(run.manifest).options),
        slope_(target.usual_slope()) {
    const Problem& problem = run.plan.problem;
    if (!problem.cosmology) {
      run.manifest["time"]["outputs"].reject("a static run has no {}; give redshifts",
                                             target.name());
    }
    if (scaled_efficiencies(run.manifest, 1).empty()) {
      run.manifest["sources"].reject(
          "there is no photons_per_baryon above 0 to scale; add sources.galaxies or sources.halos");
    }
    const OpticalDepth depth{*problem.cosmology, problem.gas.helium_mass_fraction,
                             options_.helium_redshift};
    target.require_within_run(run.plan, depth);
    if (problem.sources.unresolved) {
      factor_ = OneZone(problem, run.plan.output_redshifts.back(), depth).factor_for(target);
    }
  }

  /// Returns the status to exit with, unless the target is met.
  std::optional<ExitStatus> meet_target_on(int cells, const Path& folder) {
    Invocation trial = invocation_;
    trial.quiet = true;
    trial.output_dir = (folder / fmt::format("cells_{}", cells)).string();
    trial.settings.push_back(fmt::format("grid.cells={}", cells));
    trial.settings.push_back(fmt::format("time.outputs=[{}]", run_.plan.output_redshifts.back()));
    const RunSurvey coarse = survey_in_silence(trial);
    const RunFolders folders(coarse.manifest, trial);
    if (!reasons_to_ingest(coarse.manifest, folders, coarse.ingest, Reading::never).empty()) {
      log::info("calibrate: making the grids of {}^3 cells", cells);
      if (const auto status = programs_.run("ingest", trial, folders)) return status;
    }
    trial.input_dir = folders.ingest.string();

    FactorSearch search(target_, factor_, slope_);
    while (!search.answer()) {
      if (const auto status = try_factor(trial, search.next())) return status;
      const double achieved = target_.achieved_in(history_);
      log::info("calibrate: on {}^3 cells, sources {:g} times as bright give {}", cells,
                search.next(),
                std::isfinite(achieved) ? fmt::format("{} = {:.4g}", target_.name(), achieved)
                                        : "no midpoint");
      if (history_["photons_emitted"].back() == 0) {
        target_.reject_as_out_of_reach(
            "nothing shines; check the halos, and their escape_fraction");
      }
      search.tell(achieved);
    }
    factor_ = *search.answer();
    slope_ = search.slope();
    return {};
  }

  double factor() const { return factor_; }

  /// The optical depth takes the gas to be ionized after the last step.
  void check_that_reionization_ends() const {
    const double ionized = history_["x_HII_mass"].back();
    if (target_.kind != Target::Kind::depth || ionized >= 0.95) return;
    const std::string why = fmt::format(
        "only {:.0f}% of the hydrogen is then ionized at the last output, z = {:.4g}, and tau_CMB "
        "takes all of it to be from there on; add a later output",
        100 * ionized, history_["redshift"].back());
    if (ionized < 0.5) target_.reject_as_out_of_reach(why);
    log::warn("the target is met, but {}", why);
  }

 private:
  std::optional<ExitStatus> try_factor(Invocation trial, double factor) {
    const Path name = Path(trial.output_dir).filename() / fmt::format("factor_{:g}", factor);
    trial.output_dir = (Path(trial.output_dir).parent_path() / name).string();
    if (!trial.checkpoint_dir.empty())
      trial.checkpoint_dir = (trial.checkpoint_dir / name).string();
    for (const auto& setting : scaled_efficiencies(run_.manifest, factor)) {
      trial.settings.push_back(setting);
    }
    const RunFolders folders(run_.manifest, trial);
    if (const auto status = programs_.run("rt", trial, folders)) return status;
    history_ = history_table(read_history_file(folders.rt / history_file_name), options_);
    return {};
  }

  const Invocation& invocation_;
  const RunSurvey& run_;
  Target target_;
  ReduceOptions options_;
  StagePrograms programs_;
  double factor_ = 1;
  double slope_;
  EcsvTable history_;  ///< of the last trial
};

std::vector<int> grids_to_try(const Invocation& invocation, const Problem& problem) {
  if (invocation.trial_cells > 0) return {invocation.trial_cells};
  // Emissivity grids cannot be regridded.
  if (!problem.sources.emissivities.empty()) return {problem.cells};
  return trial_grids(problem.cells);
}

}  // namespace

ExitStatus print_calibrated_manifest(const Invocation& invocation) {
  const Target target = target_of(invocation);
  const RunSurvey run = survey_in_silence(invocation);
  Calibration calibration(invocation, run, target);
  const Path folder = RunFolders(run.manifest, invocation).output / "calibration";
  const FolderLock lock(folder, FolderLock::Use::write, {}, "pipeline");

  const std::vector<int> grids = grids_to_try(invocation, run.plan.problem);
  std::vector<double> factors;
  for (const int cells : grids) {
    if (const auto status = calibration.meet_target_on(cells, folder)) return *status;
    factors.push_back(calibration.factor());
  }
  calibration.check_that_reionization_ends();
  const double factor = short_number(factor_for_grid(run.plan.problem.cells, grids, factors));

  Json document = run.manifest.given();
  const std::vector<std::string> settings = scaled_efficiencies(run.manifest, factor);
  for (const auto& setting : settings) apply_setting(document, setting);
  log::info("calibrate: sources {:g} times as bright should give {} = {:g}: {}", factor,
            target.name(), target.value, fmt::join(settings, ", "));
  if (!log::writes_events()) {
    log::info("calibrate: keep the printed manifest beside {}, since paths start from its folder",
              invocation.target);
  }
  fmt::print("{}", pretty(document));
  return ExitStatus::complete;
}

}  // namespace arc
