#include "commands/stage_runs.hpp"

#include <boost/filesystem/operations.hpp>
#include <optional>

#include "commands/stage_bases.hpp"
#include "core/log.hpp"
#include "core/progress.hpp"
#include "io/formats/history_file.hpp"
#include "reduce_stage/reduce_stage.hpp"
#include "stage/folder_files.hpp"
#include "stage/folder_lock.hpp"

namespace arc {
namespace {

Manifest load_on_all_ranks(const Invocation& invocation, const Communicator& ranks) {
  std::optional<Manifest> manifest;
  ranks.together([&] { manifest = Manifest::load(invocation.target, invocation.settings); });
  return *manifest;
}

StageContext context_of(const Manifest& manifest, const Invocation& invocation,
                        const Communicator& ranks, const Path& folder, const Path& input = {}) {
  const RtOptions& rt = invocation.rt;
  return {manifest, ranks, folder, input, {rt.since_launch, rt.max_wall_time}, rt.restart};
}

}  // namespace

ExitStatus ingest_command(const Invocation& invocation, const Communicator& ranks) {
  const Manifest manifest = load_on_all_ranks(invocation, ranks);
  run_ingest(context_of(manifest, invocation, ranks, RunFolders(manifest, invocation).ingest));
  return ExitStatus::complete;
}

ExitStatus rt_command(const Invocation& invocation, const Communicator& ranks) {
  const Manifest manifest = load_on_all_ranks(invocation, ranks);
  const RunFolders folders(manifest, invocation);
  RtOptions options = invocation.rt;
  options.checkpoint_folder = folders.checkpoints;
  return run_rt({manifest, ranks, folders.rt, input_folder(invocation, folders.ingest)}, options);
}

ExitStatus reduce_command(const Invocation& invocation, const Communicator& ranks) {
  const Manifest manifest = load_on_all_ranks(invocation, ranks);
  const RunFolders folders(manifest, invocation);
  const StageContext context =
      context_of(manifest, invocation, ranks, folders.reduce, input_folder(invocation, folders.rt));
  ranks.on_root([&] {
    Problems problems;
    check_reduce(manifest, problems);
    if (!fs::exists(context.input_folder / history_file_name)) {
      problems.add(context.input_folder.string() +
                   ": there is no run here; run arc-rt first, or give --rt-dir");
    }
    problems.reject_if_any();
  });
  const FolderLock lock(context.folder, FolderLock::Use::write, ranks);
  // Taken first, since arc-rt may be adding to its folder.
  StageBasis basis = reduce_basis(context);
  const StageResult result = run_reduce(context, invocation.ingest_dir, basis.inputs);
  if (ranks.is_root()) {
    for (auto& file : digest_files(result.inputs)) basis.inputs.push_back(file);
  }
  const double seconds = invocation.rt.since_launch.seconds();
  StageContext recorded = context;
  ranks.on_root([&] { recorded.manifest = manifest_of_reduced_run(context); });
  write_stage_record(recorded, {"reduce", "cpu", seconds}, basis, result);
  log::info("reduce: complete after {}", format_duration(seconds));
  return ExitStatus::complete;
}

}  // namespace arc
