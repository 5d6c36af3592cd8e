#include "evolve/step/time_step.hpp"

#include "core/constants.hpp"
#include "core/log.hpp"
#include "evolve/step/iteration.hpp"
#include "evolve/step/largest_change.hpp"

namespace arc {
namespace {

/// Calls visit(name, number) for each part of the progress.
template <class ProgressType, class Visit>
void for_each_number(ProgressType& progress, const Visit& visit) {
  visit("time", progress.time);
  visit("photons_emitted", progress.budget.emitted);
  visit("photons_used", progress.budget.used);
  visit("photons_absorbers", progress.budget.absorbers);
  visit("photons_escaped", progress.budget.escaped);
  visit("photons_truncated", progress.budget.truncated);
  visit("photons_redshifted", progress.budget.redshifted);
  visit("recombinations", progress.budget.recombinations);
  visit("total_density", progress.total_density);
  visit("typical_change", progress.typical_change);
}

}  // namespace

TimeStepper::TimeStepper(const StepOptions& options, bool isothermal, const Parts& parts)
    : options_(options), parts_(parts), controller_(options, isothermal, parts.clock) {}

/// "A time step" of docs/method.md. The gas, the light and the clock change only at `accept`.
TimeStepper::Outcome TimeStepper::try_step(Pass pass, bool may_be_too_long, StepReport& report) {
  const int most_passes =
      options_.control == StepControl::fixed ? limits::most_fixed_passes : limits::most_passes;
  // 1. Predict the opacities from the last step's light.
  predict(std::move(pass));
  Iteration iteration(options_.tolerance, parts_.light.can_cap(), fronts_are_fast());
  // An estimate is never the last pass, even of a step that does not converge.
  for (int passes = 0; passes < most_passes || iteration.follows_estimate(); ++passes) {
    // 2. Carry the light through those opacities.
    transport(iteration.capped(), report);
    // 3. Solve the gas under that light.
    solve(iteration.relaxation());
    strain_ = measure_strain(report.span);
    if (may_be_too_long && controller_.is_excessive(strain_)) return Outcome::too_long;
    // 4. Check the budget: the gas must use the photons that the light lost.
    if (!iterates()) return Outcome::converged;
    const bool matches = iteration.concludes(parts_.light.mismatch());
    // 5. Dim the halos whose cells have passed their threshold.
    const bool revised = passes < most_passes / 2 && heed_feedback();
    if (matches && !revised) return Outcome::converged;
  }
  return Outcome::unconverged;
}

StepReport TimeStepper::advance(std::uint64_t step, double until) {
  const double now = progress_.time;
  parts_.matter.move_to(now);
  if (parts_.sources.switches_at(now)) controller_.start_transient(now);
  const double stop = next_stop(until);

  StepReport report;
  int tries_left = options_.control == StepControl::fixed ? 1 : limits::most_unconverged_tries;
  for (int rejections = 0;; ++rejections) {
    const Interval span = report.span = controller_.propose(now, stop);
    // The gas is solved where it is halfway, unless an output or an epoch needs it at the end.
    parts_.timings.add(
        "flow", [&] { parts_.flow.carry_to(span.end == stop ? span.end : span.middle(), now); });
    const PassPurpose purpose = span.end == until ? PassPurpose::step_to_output : PassPurpose::step;
    const Outcome outcome = try_step({shining_during(span), step, purpose, span},
                                     rejections < limits::most_rejections, report);
    if (outcome == Outcome::converged) break;
    if (outcome == Outcome::unconverged && --tries_left == 0) {
      log::warn(
          "the step from {:.6g} Myr did not reach rt.time_step.tolerance; see budget_error, and "
          "try shorter steps",
          now / constants::megayear);
      break;
    }
    parts_.light.reject();
    controller_.shorten(span, strain_);
  }
  accept(report.span);
  report.total_rate = parts_.light.shining().total_rate;
  report.swept_rate = parts_.light.shining().swept_rate;
  report.sources = parts_.light.shining().count;
  return report;
}

double TimeStepper::next_stop(double until) const {
  const double event = std::min(parts_.matter.next_epoch_after(progress_.time),
                                parts_.sources.next_stop_after(progress_.time));
  return event < until * (1 - limits::shortest_share_of_time) ? event : until;
}

Shining TimeStepper::shining_during(const Interval& span) {
  Shining shining;
  parts_.timings.add("sources", [&] {
    shining = parts_.sources.during(span, parts_.gas.now(), parts_.light.mean_path());
  });
  return shining;
}

void TimeStepper::predict(Pass pass) {
  parts_.chemistry.prepare(pass.span);
  parts_.light.begin(std::move(pass), iterates());
  solve({});
}

void TimeStepper::transport(bool capped, StepReport& report) {
  parts_.timings.add("rays", [&] { parts_.light.transport(capped); });
  report.passes += parts_.light.shining().total_rate > 0 ? 1 : 0;
  report.segments += parts_.light.segments();
}

void TimeStepper::solve(const kernel::Relaxation& relaxation) {
  parts_.timings.add("chemistry",
                     [&] { tally_ = parts_.chemistry.solve(parts_.light.lighting(), relaxation); });
  parts_.light.absorbed(tally_);
}

bool TimeStepper::heed_feedback() {
  const double change = parts_.sources.reconsider(parts_.gas.now(), parts_.gas.trial());
  if (change <= limits::feedback_slack * options_.tolerance * parts_.light.shining().total_rate) {
    return false;
  }
  if (!parts_.light.replace(parts_.sources.revised())) solve({});
  return true;
}

void TimeStepper::accept(const Interval& span) {
  progress_.time = span.end;
  progress_.budget += parts_.light.budget();
  progress_.typical_change =
      tally_[kernel::tally::change_squared] / (tally_[kernel::tally::change] + 1e-300);
  parts_.gas.accept_trial();
  parts_.light.accept();
  controller_.accept(span, strain_);
}

bool TimeStepper::fronts_are_fast() const {
  return iterates() && parts_.light.shining().total_rate > 0 &&
         (progress_.typical_change > limits::fast_front || !parts_.light.is_guided());
}

double TimeStepper::measure_strain(const Interval& span) const {
  const Clock& clock = parts_.clock;
  if (options_.control == StepControl::budget || options_.control == StepControl::fixed) {
    const double dilution = clock.cell_volume(span.start) / clock.cell_volume(span.middle());
    return controller_.strain(tally_, progress_.total_density * dilution);
  }
  const double column = parts_.chemistry.softest_cross_section() * clock.cell_size(span.middle());
  return largest_change(options_.control, parts_.device, parts_.gas.now(), parts_.gas.trial(),
                        parts_.matter.density({span.middle(), span.middle()}), column,
                        parts_.ranks) /
         options_.epsilon;
}

void TimeStepper::save(StateWriter& writer) const {
  for_each_number(progress_, [&](const char* name, const double& value) {
    writer.array(name, std::span(&value, 1));
  });
  writer.array("other_ionizations", std::span(&progress_.budget.other_ionizations, 1));
  writer.array("step_control", controller_.save());
}

void TimeStepper::restore(const StateReader& reader) {
  for_each_number(progress_, [&](const char* name, double& value) {
    read_numbers(reader, name, std::span(&value, 1));
  });
  if (reader.has("other_ionizations")) {
    read_numbers(reader, "other_ionizations", std::span(&progress_.budget.other_ionizations, 1));
  }
  controller_.restore(reader.array("step_control"));
}

}  // namespace arc
