#include "ingest_stage/ingest_stage.hpp"

#include <nlohmann/json.hpp>

#include "core/log.hpp"
#include "core/memory.hpp"
#include "core/progress.hpp"
#include "core/stopwatch.hpp"
#include "ingest_stage/epoch_maker.hpp"
#include "ingest_stage/plan.hpp"

namespace arc::ingest {
namespace {

IngestPlan checked_plan(const StageContext& context) {
  const double share_on_node =
      static_cast<double>(context.ranks.on_this_node().size()) / context.ranks.size();
  Problems problems;
  IngestPlan plan = plan_ingest(context.manifest, problems, context.ranks);
  context.ranks.together([&] {
    problems.attempt([&] {
      require_memory(plan.survey.memory_bytes * share_on_node,
                     fmt::format("ingesting a grid of {}^3 cells",
                                 context.manifest["grid"]["cells"].number()));
    });
    problems.reject_if_any();
  });
  return plan;
}

}  // namespace
}  // namespace arc::ingest

arc::IngestSurvey arc::survey_inputs(const Manifest& manifest, Problems& problems,
                                     const Communicator& ranks) {
  return ingest::plan_ingest(manifest, problems, ranks).survey;
}

arc::StageResult arc::run_ingest(const StageContext& context) {
  const ingest::IngestPlan plan = ingest::checked_plan(context);
  for (const std::string& note : plan.survey.notes) log::info("{}", note);
  for (const std::string& warning : plan.survey.warnings) log::warn("{}", warning);

  StageResult result{plan.survey.inputs, {}, {{"density", 0}, {"halos", 0}, {"write", 0}}};
  const auto timed = [&](std::size_t phase, const auto& work) {
    const Stopwatch clock;
    work();
    result.timings[phase].second += clock.seconds();
  };
  Json details{{"assumed", plan.survey.notes},
               {"warnings", plan.survey.warnings},
               {"epochs", Json::array()}};
  Progress progress("ingest");
  const auto epochs = static_cast<int>(plan.epochs.size());
  std::optional<ingest::SeededBox> seeded;
  if (plan.epochs.front().is_seeded) {
    timed(0, [&] { seeded.emplace(context.manifest, plan.survey.epochs.front(), context.ranks); });
  }
  for (int index = 0; index < epochs; ++index) {
    const auto show = [&](double done) {
      progress.update((index + done) / epochs, fmt::format("epoch {} of {}", index + 1, epochs));
    };
    ingest::EpochMaker maker(context, plan, index);
    result.outputs.push_back(epoch_path(context.folder, index));
    timed(0, [&] { seeded ? maker.add_density(*seeded) : maker.add_density(show); });
    timed(1, [&] { maker.add_halos(); });
    timed(2, [&] { details["epochs"].push_back(maker.write(result.outputs.back())); });
  }
  result.details = std::make_shared<const Json>(std::move(details));
  return result;
}
