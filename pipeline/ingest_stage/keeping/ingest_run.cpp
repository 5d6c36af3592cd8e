#include "ingest_stage/keeping/ingest_run.hpp"

#include <algorithm>

#include "core/log.hpp"
#include "ingest_stage/epoch_maker.hpp"
#include "ingest_stage/ingest_stage.hpp"
#include "ingest_stage/keeping/epoch_basis.hpp"
#include "ingest_stage/keeping/recorded_epochs.hpp"
#include "stage/parameters.hpp"

namespace arc::ingest {
namespace {

/// Checks that take less than this in all are no reason to stop without a new epoch.
constexpr double seconds_of_quick_checks = 5;

}  // namespace

IngestRun::IngestRun(const StageContext& context, const IngestPlan& plan)
    : context_(context),
      plan_(plan),
      record_(context.restart ? Json() : read_stage_record(context.folder, context.ranks)),
      memory_(context.folder, context.ranks),
      kept_(context, memory_),
      units_("ingest", context) {
  for (const char* list : {"inputs", "outputs"}) {
    memory_.keep(recorded_files(record_, list, context.folder));
  }
}

StageResult IngestRun::run() {
  if (kept_.all().empty() && record_.contains("parameters")) adopt_recorded_epochs();
  std::vector<Json> wanted;
  for (std::size_t index = 0; index < plan_.epochs.size(); ++index) {
    wanted.push_back(epoch_parameters(context_.manifest, plan_, index));
  }
  kept_.renumber(wanted);
  for (int index = 0; index < std::ssize(wanted); ++index) {
    if (!is_done(index)) make(index);
  }
  return finish();
}

void IngestRun::adopt_recorded_epochs() {
  for (const EpochPlan& epoch : plan_.epochs) checked_digests(epoch_inputs(epoch));
  const StageBasis now = ingest_basis(context_.manifest, plan_.survey, memory_);
  kept_.adopt(recorded_epochs(record_, now, plan_, context_));
}

std::vector<std::string> IngestRun::checked_digests(const std::vector<Path>& files) {
  const bool is_slow = context_.wall_time.since_launch.seconds() > seconds_of_quick_checks;
  if (context_.ranks.any(is_slow) && memory_.must_read(files)) units_.begin(done_in_words());
  return digests_in(memory_.digests(files));
}

bool IngestRun::is_done(int index) {
  const auto kept = kept_.all().find(index);
  if (kept == kept_.all().end()) return false;
  auto files = epoch_inputs(plan_.epochs[index]);
  files.push_back(epoch_path(context_.folder, index));
  auto expected = kept->second.inputs;
  expected.push_back(kept->second.digest);
  if (checked_digests(files) != expected) return false;
  for (const auto& phase : kept->second.seconds) earlier_seconds_ += phase.second;
  return true;
}

void IngestRun::make(int index) {
  units_.begin(done_in_words());
  kept_.prepare_for_change();
  KeptEpoch epoch;
  epoch.parameters = epoch_parameters(context_.manifest, plan_, index);
  // Taken first, so that a file that changes while it is read counts as changed.
  epoch.inputs = digests_in(memory_.digests(epoch_inputs(plan_.epochs[index])));

  const auto timed = [&](const char* phase, const auto& work) {
    const Stopwatch clock;
    work();
    epoch.seconds[phase] += clock.seconds();
  };
  const auto epochs = static_cast<int>(plan_.epochs.size());
  const auto show = [&](double done) {
    progress_.update((index + done) / epochs, fmt::format("epoch {} of {}", index + 1, epochs));
  };
  const Path file = epoch_path(context_.folder, index);
  EpochMaker maker(context_, plan_, index);
  timed("density", [&] {
    if (!plan_.epochs[index].is_seeded) return maker.add_density(show);
    if (!seeded_) seeded_.emplace(context_.manifest, plan_.survey.epochs.front(), context_.ranks);
    maker.add_density(*seeded_);
  });
  timed("halos", [&] { maker.add_halos(); });
  timed("write", [&] { epoch.report = maker.write(file); });
  epoch.digest = memory_.digests({file}).front().digest;
  kept_.add(index, std::move(epoch));
  ++made_;
}

StageResult IngestRun::finish() {
  StageResult result{plan_.survey.inputs, {}, {{"density", 0}, {"halos", 0}, {"write", 0}}};
  Json details{{"assumed", plan_.survey.notes},
               {"warnings", plan_.survey.warnings},
               {"epochs", Json::array()},
               {"epoch_of_input", epoch_of_each_input(plan_)}};
  for (auto [index, epoch] : kept_.all()) {
    result.outputs.push_back(epoch_path(context_.folder, index));
    epoch.report["file"] = result.outputs.back().filename().string();
    details["epochs"].push_back(epoch.report);
    for (auto& phase : result.timings) phase.second += epoch.seconds[phase.first];
  }
  result.details = std::make_shared<const Json>(std::move(details));
  const auto lacks_velocities = [](const auto& kept) {
    const Json& report = kept.second.report;
    return report.contains("snapshot") && !report.contains("velocities");
  };
  if (const auto count = std::ranges::count_if(kept_.all(), lacks_velocities); count > 0) {
    log::info(
        "{} epoch(s) are from a release that stored neither velocities nor the particles' mass; "
        "arc-ingest --restart makes them again",
        count);
  }

  const StageBasis basis = ingest_basis(context_.manifest, plan_.survey, memory_);
  const bool is_unchanged = reasons_to_run(context_.folder, basis, context_.ranks).empty();
  // arc-rt warns of a record that names other paths than its manifest does.
  const auto names_same_paths = [&](const char* key) {
    const Json before = record_.value("manifest", Json::object()).value(key, Json());
    return differences(before, context_.manifest.json().value(key, Json())).empty();
  };
  const double seconds = context_.wall_time.since_launch.seconds();
  if (!is_unchanged || !names_same_paths("density") || !names_same_paths("halos")) {
    write_stage_record(context_, {"ingest", "cpu", seconds + earlier_seconds_}, basis, result);
  }
  if (is_unchanged) {
    log::info("ingest: up to date, so it is skipped");
  } else {
    const int kept = static_cast<int>(kept_.all().size()) - made_;
    log::info("ingest: complete after {}{}", format_duration(seconds),
              kept > 0 ? fmt::format("; {} epoch(s) made and {} kept", made_, kept) : "");
  }
  return result;
}

std::string IngestRun::done_in_words() const {
  return fmt::format("{} of {} epochs", kept_.all().size(), plan_.epochs.size());
}

}  // namespace arc::ingest
