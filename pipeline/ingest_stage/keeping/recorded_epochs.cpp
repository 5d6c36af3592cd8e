#include "ingest_stage/keeping/recorded_epochs.hpp"

#include <algorithm>

#include "ingest_stage/keeping/epoch_basis.hpp"
#include "stage/series_growth.hpp"

namespace arc::ingest {

std::map<int, KeptEpoch> recorded_epochs(const Json& record, const StageBasis& now,
                                         const IngestPlan& plan, const StageContext& context) {
  const StageBasis before = recorded_basis(record, context.folder);
  // The record does not say which epoch read which file, so the old series must be whole.
  if (!basis_changes(before, without_new_epochs(now, before, epoch_of_each_input(plan))).empty()) {
    return {};
  }
  std::map<Path, std::string> digests;
  for (const FileDigest& input : now.inputs) digests[input.path] = input.digest;
  const auto outputs = recorded_files(record, "outputs", context.folder);
  const Json reports = record.value("details", Json::object()).value("epochs", Json::array());
  const auto old = epoch_redshifts(before);
  const auto present = epoch_redshifts(now);

  std::map<int, KeptEpoch> epochs;
  for (int number = 0; number < std::min(std::ssize(outputs), std::ssize(reports)); ++number) {
    const std::size_t index =
        old.empty() ? 0 : std::ranges::find(present, old.at(number)) - present.begin();
    KeptEpoch& epoch = epochs[number];
    epoch.parameters = epoch_parameters(context.manifest, plan, index);
    for (const Path& file : epoch_inputs(plan.epochs[index])) epoch.inputs.push_back(digests[file]);
    epoch.digest = outputs[number].digest;
    epoch.report = reports[number];
  }
  return epochs;
}

}  // namespace arc::ingest
