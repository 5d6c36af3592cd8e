#include "ingest_stage/ingest_stage.hpp"

#include <nlohmann/json.hpp>

#include "core/log.hpp"
#include "core/memory.hpp"
#include "ingest_stage/keeping/ingest_run.hpp"
#include "ingest_stage/plan.hpp"
#include "stage/folder_lock.hpp"
#include "stage/parameters.hpp"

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

arc::StageBasis arc::ingest_basis(const Manifest& manifest, const IngestSurvey& survey,
                                  DigestMemory& memory, const std::vector<FileDigest>& known) {
  auto parameters = std::make_shared<Json>(ingest_parameters(manifest));
  // Some formats have their redshift in the file's name alone.
  for (const EpochHeader& epoch : survey.epochs) {
    if (epoch.redshift) (*parameters)["epochs"].push_back(*epoch.redshift);
  }
  return {parameters, memory.digests(survey.inputs, known)};
}

arc::StageResult arc::run_ingest(const StageContext& context) {
  const ingest::IngestPlan plan = ingest::checked_plan(context);
  for (const std::string& note : plan.survey.notes) log::info("{}", note);
  for (const std::string& warning : plan.survey.warnings) log::warn("{}", warning);
  const FolderLock lock(context.folder, FolderLock::Use::write, context.ranks);
  return ingest::IngestRun(context, plan).run();
}

std::pair<std::size_t, std::size_t> arc::count_epochs(const Path& folder) {
  return ingest::KeptEpochs::count_in(folder);
}
