#include "rt_stage/rt_stage.hpp"

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <nlohmann/json.hpp>

#include "core/log.hpp"
#include "io/files/durable_file.hpp"
#include "rt_stage/grown_series.hpp"
#include "rt_stage/resumption.hpp"
#include "rt_stage/rt_outputs.hpp"
#include "rt_stage/transfer.hpp"
#include "stage/defaults.hpp"
#include "stage/folder_files.hpp"
#include "stage/folder_lock.hpp"
#include "stage/parameters.hpp"

namespace arc {
namespace {

/// A complete run is never overwritten unasked: its files move to FOLDER.previous.
void set_complete_run_aside(const Json& record, const Path& folder) {
  const Path previous = fs::canonical(folder).string() + ".previous";
  create_folder(previous);
  clear_stage_folder(previous);
  auto files = paths_of(recorded_files(record, "outputs", folder));
  files.push_back(stage_record_file(folder));
  for (const Path& file : files) {
    if (fs::exists(folder / file.filename())) {
      fs::rename(folder / file.filename(), previous / file.filename());
    }
  }
  log::info("rt: the results of the earlier parameters are now in {}", previous.string());
}

/// "gas.temperature" from "/gas/temperature".
std::string dotted_key(const std::string& pointer) {
  std::string key = pointer.substr(1);
  std::ranges::replace(key, '/', '.');
  return key;
}

/// The latest checkpoint that the appended epochs leave as it is.
std::optional<Checkpoint> before_appended_epochs(const Checkpoint& latest,
                                                 const CheckpointFolder& checkpoints,
                                                 const RtSetup& setup) {
  auto earlier = checkpoints.latest(latest.header.step);
  while (earlier && !conflicts_with(earlier->header, setup).empty()) {
    earlier = checkpoints.latest(earlier->header.step);
  }
  log::info("rt: {}, so it goes back to {}", effect_of_new_epochs(latest.header, setup),
            earlier ? fmt::format("step {}", earlier->header.step) : "the start");
  return earlier;
}

/// The checkpoint that this run continues, if any. `setup` then takes that run's defaults.
std::optional<Checkpoint> checkpoint_to_resume(const StageContext& context,
                                               const RtOptions& options,
                                               const CheckpointFolder& checkpoints,
                                               RtSetup& setup) {
  auto latest = options.restart ? std::nullopt : checkpoints.latest();
  if (!latest) return std::nullopt;
  RtSetup recorded = as_recorded(setup, latest->header.basis, context);
  auto conflicts = conflicts_with(latest->header, recorded);
  if (!conflicts.empty() && changes_since(latest->header, recorded).empty() &&
      only_end_has_changed(latest->header, recorded)) {
    latest = before_appended_epochs(*latest, checkpoints, recorded);
    if (!latest) return std::nullopt;
    conflicts.clear();
  }
  if (conflicts.empty()) {
    const Json kept = changed_defaults(*recorded.physics.defaults, *setup.physics.defaults);
    for (const auto& row : kept.items()) {
      log::info("rt: this run began with the default {} for {}, and keeps it", row.value().dump(),
                dotted_key(row.key()));
    }
    setup = std::move(recorded);
    return latest;
  }
  const Json record = read_stage_record(context.folder, context.ranks);
  if (!options.replace_complete || !record.contains("parameters") ||
      !ended_run(latest->header, record)) {
    reject(
        "{} is from a run with other parameters or inputs. Put them back to resume it, choose "
        "another --output-dir, or discard it with --restart:{}",
        latest->path.string(), as_lines(conflicts));
  }
  return std::nullopt;
}

void make_way_for_new_run(const StageContext& context, const RtOptions& options,
                          const RtSetup& setup, const CheckpointFolder& checkpoints) {
  if (options.restart) {
    context.ranks.on_root([&] { remove_files({stage_record_file(context.folder)}); });
    return checkpoints.discard_all();
  }
  const Json record = read_stage_record(context.folder, context.ranks);
  if (!record.contains("parameters")) return checkpoints.discard_all();
  if (const auto changes = basis_changes(recorded_basis(record, context.folder), setup.whole);
      !changes.empty()) {
    log::info("rt: starting a new run, since these differ:{}", as_lines(changes));
    checkpoints.discard_all();
    context.ranks.on_root([&] { set_complete_run_aside(record, context.folder); });
  }
}

}  // namespace

ExitStatus run_rt(const StageContext& context, const RtOptions& options) {
  const Communicator& ranks = context.ranks;
  const FolderLock reading(context.input_folder, FolderLock::Use::read, ranks);
  RtSetup setup = set_up_rt(context);
  const FolderLock writing(context.folder, FolderLock::Use::write, ranks);
  DigestMemory(context.folder, ranks).keep(setup.files_read);  // The folder may be new.
  if (!options.restart &&
      reasons_to_run(context.folder, as_completed(setup, context).whole, ranks).empty()) {
    log::info("rt: up to date, so it is skipped (already complete; --restart runs it again)");
    return ExitStatus::complete;
  }
  require_grid_memory(context.manifest,
                      memory_per_rank(setup.plan.problem, ranks.size(), setup.plan.subvolumes),
                      ranks);

  const CheckpointFolder checkpoints(options.checkpoint_folder, ranks);
  const auto latest = checkpoint_to_resume(context, options, checkpoints, setup);
  // A checkpoint has the digests of the files that were checked when its run began.
  ranks.together([&] {
    if (latest) return;
    for (const auto& check : setup.plan.checks) check(ranks.rank(), ranks.size());
  });
  StageContext used = context;
  used.manifest = setup.manifest;
  // The solver starts first: if it refuses, --restart has not yet discarded anything.
  Transfer transfer(used, options, setup, checkpoints);
  if (latest) {
    checkpoints.discard_after(latest->header.step);
  } else {
    make_way_for_new_run(context, options, setup, checkpoints);
  }
  return transfer.run(latest);
}

void discard_transfer(const Path& folder, const Path& checkpoint_folder) {
  if (fs::exists(folder)) {
    const FolderLock writing(folder, FolderLock::Use::write);
    remove_files({stage_record_file(folder)});
    remove_files(rt_output_files(folder));
  }
  if (fs::exists(checkpoint_folder)) CheckpointFolder(checkpoint_folder, {}).discard_all();
}

}  // namespace arc
