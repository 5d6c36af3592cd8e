#include "commands/stage_programs.hpp"

#include <unistd.h>

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <sstream>

#include "commands/child_process.hpp"
#include "commands/threads.hpp"
#include "core/log.hpp"
#include "parallel/launch.hpp"

namespace arc {
namespace {

using Arguments = std::vector<std::string>;

/// Open MPI 4 and 5 refuse root and more ranks than cores, and bind a rank's threads to one core,
/// unless told otherwise. The user's own settings stay.
void prepare_open_mpi() {
  for (const auto& [name, value] : {std::pair{"OMPI_ALLOW_RUN_AS_ROOT", "1"},
                                    {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
                                    {"OMPI_MCA_rmaps_base_oversubscribe", "1"},
                                    {"OMPI_MCA_hwloc_base_binding_policy", "none"},
                                    {"PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe"},
                                    {"PRTE_MCA_hwloc_default_binding_policy", "none"}}) {
    setenv(name, value, 0);
  }
}

Arguments launcher_arguments(const Invocation& invocation) {
  Arguments arguments;
  std::istringstream words(invocation.launcher);
  for (std::string word; words >> word;) arguments.push_back(word);
  if (arguments.empty()) {
    if (invocation.ranks == 1) return {};
    // The one that belongs to the MPI library of the build, if this machine has it.
    arguments.emplace_back(access(ARC_MPIEXEC, X_OK) == 0 ? ARC_MPIEXEC : "mpiexec");
  }
  arguments.insert(arguments.end(), {"-n", std::to_string(invocation.ranks)});
  return arguments;
}

Arguments rt_arguments(const Invocation& invocation, const RunFolders& folders) {
  const RtOptions& rt = invocation.rt;
  Arguments arguments{"--backend", invocation.backend, "--checkpoint-dir",
                      folders.checkpoints.string(),
                      rt.restart ? "--restart" : "--replace-complete"};
  if (!invocation.input_dir.empty()) arguments.push_back("--ingest-dir=" + invocation.input_dir);
  if (rt.max_steps) arguments.push_back(fmt::format("--max-steps={}", *rt.max_steps));
  return arguments;
}

ChildOutcome start_stage(const std::string& stage, const Invocation& invocation,
                         const Arguments& own) {
  Arguments command = launcher_arguments(invocation);
  const bool is_launched = !command.empty();
  command.push_back((fs::read_symlink("/proc/self/exe").parent_path() / ("arc-" + stage)).string());
  if (!invocation.output_dir.empty()) command.push_back("--output-dir=" + invocation.output_dir);
  for (const auto& setting : invocation.settings) command.push_back("--set=" + setting);
  if (invocation.threads > 0) command.push_back(fmt::format("--threads={}", invocation.threads));
  if (invocation.quiet) command.emplace_back("--quiet");
  if (const RtOptions& rt = invocation.rt; rt.max_wall_time != unbounded) {
    command.push_back(fmt::format("--max-wall-time={:.3f}s",
                                  std::max(rt.max_wall_time - rt.since_launch.seconds(), 0.0)));
  }
  command.insert(command.end(), own.begin(), own.end());
  command.push_back(invocation.target.starts_with('-') ? "./" + invocation.target
                                                       : invocation.target);
  return run_child(command, is_launched);
}

}  // namespace

StagePrograms::StagePrograms() {
  prepare_open_mpi();
  hide_launcher_from_children();
  unbind_main_thread();
}

std::optional<ExitStatus> StagePrograms::run(const std::string& stage, const Invocation& invocation,
                                             const RunFolders& folders) {
  const RtOptions& rt = invocation.rt;
  if (asked_to_stop_ || (has_worked_ && rt.since_launch.seconds() >= rt.max_wall_time)) {
    log::write(log::Level::warnings,
               fmt::format("stopped by {} before {}; run the same command again",
                           asked_to_stop_ ? "a signal" : "--max-wall-time", stage));
    return ExitStatus::resume_later;
  }
  const Json record_before = read_stage_record(folders.output / stage);
  const ChildOutcome outcome = start_stage(
      stage, invocation, stage == "rt" ? rt_arguments(invocation, folders) : Arguments{});
  const auto status = static_cast<ExitStatus>(outcome.status);
  if (status == ExitStatus::bad_input || status == ExitStatus::resume_later) return status;
  if (status != ExitStatus::complete)
    fail("arc-{} failed with exit status {}", stage, outcome.status);
  asked_to_stop_ = outcome.asked_to_stop;
  has_worked_ = has_worked_ || read_stage_record(folders.output / stage) != record_before;
  return {};
}

}  // namespace arc
