#include "commands/programs.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "commands/actions/calibrate.hpp"
#include "commands/actions/init.hpp"
#include "commands/actions/pipeline_run.hpp"
#include "commands/actions/status.hpp"
#include "commands/actions/validate.hpp"
#include "commands/command_line.hpp"
#include "commands/stage_runs.hpp"
#include "commands/threads.hpp"
#include "core/log.hpp"
#include "io/hdf5/hdf5_start.hpp"
#include "parallel/launch.hpp"
#include "stage/stop_signals.hpp"
#include "stage/work_units.hpp"

namespace arc {
namespace {

using Command = ExitStatus (*)(const Invocation&, const Communicator&);

int run_program(Program program, OnStopSignal response, Command command, int argc, char** argv) {
  restart_with_short_spins(argv);
  handle_stop_signals(response);
  start_hdf5();
  Invocation invocation;  // This starts the clock of --max-wall-time.
  return run_on_all_ranks(program_name(program), [&](const Communicator& ranks) {
    if (!parse_command_line(program, argc, argv, ranks.is_root(), invocation)) return 0;
    if (invocation.quiet && ranks.is_root()) log::set_level(log::Level::warnings);
    choose_threads(invocation.threads, ranks);
    ExitStatus status = ExitStatus::resume_later;
    try {
      status = command(invocation, ranks);
    } catch (const Stopped& stopped) {
      log::write(log::Level::warnings, stopped.what());
    }
    if (std::fflush(stdout) != 0) fail("cannot write standard output: {}", std::strerror(errno));
    return static_cast<int>(status);
  });
}

ExitStatus pipeline_command(const Invocation& invocation, const Communicator& ranks) {
  if (ranks.size() > 1) {
    reject("this program starts the ranks itself; leave out mpirun and give --ranks {}",
           ranks.size());
  }
  if (invocation.action != "validate") check_ranks_can_start(invocation.ranks);
  if (invocation.action == "run") return run_pipeline(invocation);
  if (invocation.action == "calibrate") return print_calibrated_manifest(invocation);
  if (invocation.action == "status") show_status(invocation);
  if (invocation.action == "validate") show_validation(invocation);
  if (invocation.action == "init") print_first_manifest(invocation);
  return ExitStatus::complete;
}

}  // namespace

int ingest_main(int argc, char** argv) {
  return run_program(Program::ingest, OnStopSignal::take_note, ingest_command, argc, argv);
}

int rt_main(int argc, char** argv) {
  return run_program(Program::rt, OnStopSignal::take_note, rt_command, argc, argv);
}

int reduce_main(int argc, char** argv) {
  return run_program(Program::reduce, OnStopSignal::take_note, reduce_command, argc, argv);
}

int pipeline_main(int argc, char** argv) {
  return run_program(Program::pipeline, OnStopSignal::exit_at_once, pipeline_command, argc, argv);
}

}  // namespace arc
