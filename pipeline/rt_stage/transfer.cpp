#include "rt_stage/transfer.hpp"

#include <omp.h>

#include <nlohmann/json.hpp>

#include "core/constants.hpp"
#include "core/log.hpp"
#include "core/progress.hpp"
#include "rt_stage/grown_series.hpp"
#include "rt_stage/rt_outputs.hpp"
#include "stage/folder_files.hpp"

namespace arc {
namespace {

constexpr double seconds_between_histories = 5;

}  // namespace

Transfer::Transfer(const StageContext& context, const RtOptions& options, const RtSetup& setup,
                   const CheckpointFolder& checkpoints)
    : context_(context),
      options_(options),
      setup_(setup),
      plan_(setup.plan),
      checkpoints_(checkpoints),
      pacing_(context.manifest, options),
      memory_(context.folder, context.ranks) {
  start_simulation();
}

ExitStatus Transfer::run(const std::optional<Checkpoint>& latest) {
  log::info("rt: {}^3 cells on {} x {} ranks x threads; back end {} ({})", plan_.problem.cells,
            context_.ranks.size(), omp_get_max_threads(), simulation_->backend_name(),
            simulation_->backend_details());
  const ResumePoints points(latest, checkpoints_, setup_, context_);
  remove_rt_outputs(context_, latest ? latest->header.outputs.size() : 0);
  if (const Checkpoint* point = points.best(-1, 0)) resume_from(*point);
  save_history();

  Progress progress("rt", share_done());
  for (write_due_outputs(); !is_finished(); write_due_outputs()) {
    if (const Checkpoint* ahead = points.best(step(), outputs_.size())) {
      start_simulation();
      resume_from(*ahead);
      save_checkpoint();
      continue;
    }
    keep_continuation();
    const Pacing::Decision decision = pacing_.decide(step(), context_.ranks);
    if (decision.checkpoint) save_checkpoint();
    if (!decision.stop_reason.empty()) {
      log::write(log::Level::warnings,
                 fmt::format("rt: stopped {} with a checkpoint at step {}, {}; run again to resume",
                             decision.stop_reason, step(), state_in_words()));
      return ExitStatus::resume_later;
    }
    take_step();
    progress.update(share_done(), state_in_words());
  }
  save_checkpoint();
  write_record();
  return ExitStatus::complete;
}

void Transfer::start_simulation() {
  simulation_.emplace(plan_.problem, *setup_.epochs,
                      Execution{context_.ranks, options_.backend, plan_.subvolumes});
}

void Transfer::resume_from(const Checkpoint& checkpoint) {
  restore_checkpoint(checkpoint.path, *simulation_, context_.ranks);
  // Outputs that were just computed again may have new digests, which the checkpoint lacks.
  is_saved_ = outputs_.empty() && basis_changes(checkpoint.header.basis, setup_.physics).empty();
  furthest_epoch_before_ = checkpoint.header.furthest_epoch.value_or(
      furthest_epoch_possible(checkpoint.header.time, setup_));
  const auto& recorded = checkpoint.header.outputs;
  for (std::size_t index = outputs_.size(); index < recorded.size(); ++index) {
    outputs_.push_back(recorded[index]);
  }
  timings_ = checkpoint.header.timings;
  log::info("rt: resuming from {} at step {}, {}", checkpoint.path.string(), step(),
            state_in_words());
}

void Transfer::take_step() {
  const Stopwatch clock;
  simulation_->step(plan_.output_times[outputs_.size()]);
  is_saved_ = false;
  pacing_.note_step(clock.seconds());
  if (context_.ranks.any(since_history_.seconds() > seconds_between_histories)) save_history();
}

void Transfer::write_due_outputs() {
  while (!is_finished() && is_same_time(simulation_->time(), plan_.output_times[outputs_.size()])) {
    const Stopwatch clock;
    const std::size_t output = outputs_.size();
    write_state(context_, plan_, output, *simulation_);
    const Path file = numbered_file(context_.folder, "state", static_cast<int>(output));
    outputs_.push_back({plan_.output_times[output], memory_.digests({file}).front().digest});
    is_saved_ = false;
    pacing_.note_output();
    timings_["outputs"] += clock.seconds();
    save_history();
    log::info("rt: output {} of {} at step {}, {}", output + 1, plan_.output_times.size(), step(),
              state_in_words());
  }
}

void Transfer::save_history() {
  write_history(context_, plan_, simulation_->history(), timings());
  since_history_ = {};
}

CheckpointHeader Transfer::checkpoint_header() const {
  CheckpointHeader header{step(),    simulation_->time(), {}, setup_.physics, outputs_,
                          timings(), furthest_epoch()};
  if (plan_.problem.cosmology) header.redshift = plan_.redshift_at(header.time);
  return header;
}

void Transfer::keep_continuation() {
  if (step() == 0 || furthest_epoch() >= setup_.epochs->count()) return;
  const double now = simulation_->time();
  const double last_step = simulation_->history().find("dt")->values.back() * constants::megayear;
  if (!nears_end_of_series(now - last_step, now, setup_) || checkpoints_.has_continuation(step()))
    return;
  const Stopwatch clock;
  checkpoints_.save_continuation(checkpoint_header(), plan_.problem.cells, *simulation_);
  timings_["checkpoints"] += clock.seconds();
  pacing_.note_checkpoint(clock.seconds());
}

void Transfer::save_checkpoint() {
  if (is_saved_) return;
  const Stopwatch clock;
  checkpoints_.save(checkpoint_header(), plan_.problem.cells, *simulation_,
                    static_cast<int>(context_.manifest["checkpoint"]["keep"].integer()));
  is_saved_ = true;
  timings_["checkpoints"] += clock.seconds();
  pacing_.note_checkpoint(clock.seconds());
  save_history();
}

void Transfer::write_record() {
  auto phases = timings();
  const double total = phases["total"];
  phases.erase("total");
  StageResult result{{}, rt_output_files(context_.folder), {phases.begin(), phases.end()}};
  result.details =
      std::make_shared<Json>(Json{{"steps", step()}, {"hardware", simulation_->backend_details()}});
  write_stage_record(context_, {"rt", simulation_->backend_name(), total}, setup_.whole, result);
  log::info("rt: complete after {} steps and {}", step(), format_duration(total));
}

double Transfer::share_done() const {
  return plan_.output_times.back() > 0 ? simulation_->time() / plan_.output_times.back() : 1;
}

std::string Transfer::state_in_words() const {
  const double time = simulation_->time();
  std::string words = plan_.problem.cosmology
                          ? fmt::format("z = {:.2f}", plan_.redshift_at(time))
                          : fmt::format("t = {:.4g} Myr", time / constants::megayear);
  if (const HistoryColumn* ionized = simulation_->history().find("x_HII_volume")) {
    words += fmt::format(", x_HII = {:.4f}", ionized->values.back());
  }
  return words;
}

std::map<std::string, double> Transfer::timings() const {
  auto all = timings_;
  for (const auto& phase : simulation_->timings()) all[phase.first] += phase.second;
  all["total"] += options_.since_launch.seconds();
  return all;
}

}  // namespace arc
