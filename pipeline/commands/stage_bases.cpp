#include "commands/stage_bases.hpp"

#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/log_silence.hpp"
#include "core/version.hpp"
#include "io/formats/history_file.hpp"
#include "rt_stage/rt_setup.hpp"
#include "stage/folder_files.hpp"

namespace arc {
namespace {

std::vector<FileDigest> inputs_last_time(const Path& folder) {
  return recorded_files(read_stage_record(folder), "inputs", folder);
}

}  // namespace

IngestSurvey checked_survey(const Manifest& manifest, const Communicator& ranks) {
  Problems problems;
  IngestSurvey survey = survey_inputs(manifest, problems, ranks);
  ranks.together([&] { problems.reject_if_any(); });
  return survey;
}

StageBasis reduce_basis(const StageContext& context) {
  const Path& rt = context.input_folder;
  // arc-rt may be adding states, so the root counts them for everyone.
  const auto states = context.ranks.reduced<std::int64_t>(
      context.ranks.is_root() ? std::ssize(numbered_files(rt, "state")) : 0, Reduction::max);
  std::vector<Path> files{rt / history_file_name};
  for (int state = 0; state < states; ++state) files.push_back(numbered_file(rt, "state", state));

  auto known = recorded_files(read_stage_record(rt), "outputs", rt);
  for (auto& file : inputs_last_time(context.folder)) known.push_back(file);
  Json parameters{{"reduce", context.manifest["reduce"].json()}, {"version", version()}};
  if (const Entry x_rays = context.manifest["sources"]["x_rays"]) {
    parameters["sources"]["x_rays"] = x_rays.json();
  }
  DigestMemory memory(context.folder, context.ranks);
  memory.consult(rt);
  return {std::make_shared<Json>(std::move(parameters)), memory.digests(files, known)};
}

std::vector<std::string> reasons_to_ingest(const Manifest& manifest, const RunFolders& folders,
                                           const IngestSurvey& survey, Reading reading) {
  if (read_stage_record(folders.ingest).is_null()) return {not_complete};
  // An ingest that is shared with other runs may be read-only.
  const bool is_writable = access(folders.ingest.c_str(), W_OK) == 0;
  DigestMemory memory(is_writable ? folders.ingest : folders.output, {}, reading);
  if (!is_writable) memory.consult(folders.ingest);
  const StageBasis basis = ingest_basis(manifest, survey, memory, inputs_last_time(folders.ingest));
  return reasons_to_run(folders.ingest, basis, {}, reading);
}

std::vector<std::string> reasons_to_transfer(const Manifest& manifest, const RunFolders& folders,
                                             Reading reading) {
  if (read_stage_record(folders.rt).is_null()) return {not_complete};
  const log::Silence arc_rt_gives_these_warnings;
  const StageContext context{manifest, {}, folders.rt, folders.ingest};
  return reasons_to_run(folders.rt, as_completed(set_up_rt(context, reading), context).whole, {},
                        reading);
}

std::vector<std::string> reasons_to_reduce(const Manifest& manifest, const RunFolders& folders) {
  if (read_stage_record(folders.reduce).is_null()) return {not_complete};
  StageBasis basis = reduce_basis({manifest, {}, folders.reduce, folders.rt});
  auto overlaid = inputs_last_time(folders.reduce);
  overlaid.erase(overlaid.begin(),
                 overlaid.begin() + std::min(std::ssize(basis.inputs), std::ssize(overlaid)));
  for (auto& file : DigestMemory(folders.reduce).digests(paths_of(overlaid), overlaid))
    basis.inputs.push_back(file);
  return reasons_to_run(folders.reduce, basis);
}

}  // namespace arc
