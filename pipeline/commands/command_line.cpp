#include "commands/command_line.hpp"

#include <CLI/CLI.hpp>
#include <array>
#include <limits>

#include "core/units.hpp"
#include "core/version.hpp"
#include "manifest/messages/nearest_name.hpp"

namespace arc {
namespace {

constexpr int most_threads = 4096;

void add_examples(CLI::App& app, const std::vector<std::string>& examples) {
  std::string text = "Examples:\n";
  for (const auto& example : examples) text += "  " + example + "\n";
  app.footer(text +
             "\nExit status: 0 complete; 2 bad usage, manifest or input;\n"
             "75 stopped with its work kept, run again; 1 anything else.");
}

void add_common_options(CLI::App& app, Invocation& invocation) {
  app.set_version_flag("--version", fmt::format("ARC {}", version()));
  app.add_option("--output-dir", invocation.output_dir, "The run's folder, in place of output_dir")
      ->type_name("DIR");
  app.add_option("--set", "Change a manifest key; VALUE is JSON, or else a string. Repeatable")
      ->type_name("KEY=VALUE")
      ->take_all()
      ->expected(1)
      ->each([&invocation](const std::string& text) { invocation.settings.push_back(text); });
  app.add_option("--threads", invocation.threads,
                 "Threads per rank (default: OMP_NUM_THREADS, or a share of the node's cores)")
      ->check(CLI::Range(1, most_threads).description(""))
      ->type_name("N");
  app.add_flag("--quiet", invocation.quiet, "Print only warnings and errors");
}

void add_manifest(CLI::App& app, Invocation& invocation) {
  app.add_option("MANIFEST", invocation.target, "The run's parameters, a JSON file")
      ->required()
      ->type_name("");
  add_common_options(app, invocation);
}

void add_checkpoint_dir(CLI::App& app, Invocation& invocation) {
  app.add_option("--checkpoint-dir", invocation.checkpoint_dir,
                 "Where checkpoints are kept (default: OUTPUT_DIR/checkpoints)")
      ->type_name("DIR");
}

double wall_time_in_seconds(const std::string& text) {
  try {
    const double seconds = parse_quantity(text, Dimension::time).cgs(0);
    if (seconds < 0) reject("it must not be negative");
    return seconds;
  } catch (const InputError&) {
    reject("--max-wall-time {}: give a time with its unit, like \"90 min\", \"2 h\" or 23:30:00",
           text);
  }
}

void add_wall_time(CLI::App& app, Invocation& invocation) {
  RtOptions& rt = invocation.rt;
  app.add_option_function<std::string>(
         "--max-wall-time",
         [&rt](const std::string& text) { rt.max_wall_time = wall_time_in_seconds(text); },
         "Keep the work so far and stop before this runs out, such as \"2 h\"")
      ->type_name("TIME");
}

void add_rt_options(CLI::App& app, Invocation& invocation) {
  RtOptions& rt = invocation.rt;
  app.add_option("--backend", invocation.backend,
                 "auto (a GPU if there is one), cpu, cuda or cuda-host")
      ->check(CLI::IsMember({"auto", "cpu", "cuda", "cuda-host"}).description(""))
      ->type_name("NAME");
  add_checkpoint_dir(app, invocation);
  add_wall_time(app, invocation);
  app.add_option_function<int>(
         "--max-steps", [&rt](int steps) { rt.max_steps = steps; },
         "Checkpoint and stop after this many more steps")
      ->check(CLI::Range(0, std::numeric_limits<int>::max()).description(""))
      ->type_name("N");
  app.add_flag("--restart", rt.restart, "Discard the checkpoints and states, and start again");
}

void add_ranks(CLI::App& app, Invocation& invocation, const std::string& description) {
  app.add_option("--ranks", invocation.ranks, description)
      ->check(CLI::Range(1, 1 << 20).description(""))
      ->type_name("N");
}

void add_launch_options(CLI::App& app, Invocation& invocation) {
  add_ranks(app, invocation, "Start each stage on this many MPI ranks");
  app.add_option(
         "--launcher", invocation.launcher,
         "What starts the ranks, such as \"srun --mpi=pmix\"; -n N is added (default: mpiexec)")
      ->type_name("COMMAND");
}

void define_calibrate(CLI::App& app, Invocation& invocation) {
  add_manifest(app, invocation);
  const auto add_target = [&](const char* name, std::optional<double>& target, const char* what) {
    app.add_option_function<double>(
           name, [&target](double value) { target = value; }, what)
        ->type_name("VALUE");
  };
  add_target("--tau", invocation.tau, "The CMB optical depth to meet");
  add_target("--z-mid", invocation.z_mid, "The redshift at which half the volume is to be ionized");
  app.add_option("--cells", invocation.trial_cells,
                 "Cells per side of the trial runs (default: a quarter and half of grid.cells)")
      ->check(CLI::Range(2, 16384).description(""))
      ->type_name("N");
  add_rt_options(app, invocation);
  add_launch_options(app, invocation);
  add_examples(app, {"arc-pipeline calibrate manifest.json --tau 0.054 > calibrated.json"});
}

void define_ingest(CLI::App& app, Invocation& invocation) {
  app.description(
      "Puts snapshots, grids and halo catalogs on the grid, in OUTPUT_DIR/ingest.\nEpochs that are "
      "done are kept. SIGUSR1, SIGUSR2, SIGTERM and SIGINT make it stop after the next.");
  add_manifest(app, invocation);
  add_wall_time(app, invocation);
  app.add_flag("--restart", invocation.rt.restart, "Make every epoch again");
  add_examples(app, {"arc-ingest manifest.json",
                     "mpirun -n 8 arc-ingest manifest.json --set grid.cells=512"});
}

void define_rt(CLI::App& app, Invocation& invocation) {
  app.description(
      "Evolves gas and radiation, from OUTPUT_DIR/ingest into OUTPUT_DIR/rt. The same command "
      "starts or resumes.\nSIGUSR1, SIGUSR2, SIGTERM and SIGINT make it checkpoint and stop.");
  add_manifest(app, invocation);
  app.add_option("--ingest-dir,--input-dir", invocation.input_dir,
                 "The folder that arc-ingest wrote, or its run's (default: OUTPUT_DIR/ingest)")
      ->type_name("DIR");
  add_rt_options(app, invocation);
  app.add_flag("--replace-complete", invocation.rt.replace_complete,
               "If a complete run has other parameters, move it to rt.previous and start anew");
  add_examples(app, {"arc-rt manifest.json --max-wall-time \"23 h\"",
                     "mpirun -n 8 arc-rt manifest.json --ingest-dir run/ingest --output-dir bright "
                     "--set sources.halos.escape_fraction=0.2"});
}

void define_reduce(CLI::App& app, Invocation& invocation) {
  app.description(
      "Makes tables and a report in OUTPUT_DIR/reduce, also of a run that is not complete.");
  add_manifest(app, invocation);
  app.add_option("--rt-dir,--input-dir", invocation.input_dir,
                 "The folder that arc-rt wrote, or its run's (default: OUTPUT_DIR/rt)")
      ->type_name("DIR");
  app.add_option("--ingest-dir", invocation.ingest_dir,
                 "The folder that arc-ingest wrote, for velocities and halos (default: the one "
                 "that arc-rt read)")
      ->type_name("DIR");
  add_wall_time(app, invocation);
  app.add_flag("--restart", invocation.rt.restart, "Reduce every output again");
  add_examples(app, {"arc-reduce manifest.json",
                     "arc-reduce manifest.json --rt-dir /scratch/run/rt --output-dir tables"});
}

void define_pipeline(CLI::App& app, Invocation& invocation) {
  app.description("From N-body snapshots to the history of cosmic reionization.");
  app.require_subcommand(1);
  const auto action = [&](const std::string& name, const std::string& description) -> CLI::App& {
    return *app.add_subcommand(name, description)->callback([&invocation, name] {
      invocation.action = name;
    });
  };

  CLI::App& init = action("init", "Print a manifest for the snapshots and catalogs in a folder");
  init.add_option("DIR", invocation.target, "A simulation's folder")->required()->type_name("");
  add_common_options(init, invocation);
  add_examples(init, {"arc-pipeline init /data/simulation --set grid.cells=256 > manifest.json"});

  CLI::App& validate =
      action("validate", "Check a manifest and its inputs' headers; estimate memory and disk");
  add_manifest(validate, invocation);
  add_ranks(validate, invocation, "The ranks that the run will have");
  add_checkpoint_dir(validate, invocation);
  validate.add_flag("--json", invocation.json, "Print it as JSON, with the completed manifest");
  add_examples(validate, {"arc-pipeline validate manifest.json --ranks 64"});

  define_calibrate(
      action("calibrate", "Print the manifest with its sources scaled to meet a target"),
      invocation);

  CLI::App& run = action("run", "Start or resume the three stages, skipping what is unchanged");
  add_manifest(run, invocation);
  add_rt_options(run, invocation);
  add_launch_options(run, invocation);
  add_examples(run, {"arc-pipeline run manifest.json",
                     "arc-pipeline run manifest.json --ranks 4 --max-wall-time \"2 h\""});

  CLI::App& status = action("status", "Show how far a run has come");
  add_manifest(status, invocation);
  add_checkpoint_dir(status, invocation);
  status.add_flag("--json", invocation.json, "Print it as JSON");
  add_examples(status, {"arc-pipeline status manifest.json --json"});

  add_common_options(app, invocation);
  add_examples(app, {"arc-pipeline init /data/simulation > manifest.json",
                     "arc-pipeline validate manifest.json", "arc-pipeline run manifest.json"});
}

[[noreturn]] void reject_usage(const CLI::App& program, const CLI::ParseError& error) {
  const auto actions = program.get_subcommands();
  const CLI::App& app = actions.empty() ? program : *actions.front();
  const auto unread = program.remaining(true);
  std::string cause =
      unread.empty() ? error.what() : fmt::format("\"{}\" is not understood here", unread[0]);
  if (app.get_require_subcommand_min() > 0) {
    cause += "; start with init, validate, run or status, or with calibrate";
  } else if (!unread.empty() && unread[0].starts_with("--")) {
    std::vector<std::string> names;
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) names.push_back(name);
    }
    const std::string given = unread[0].substr(2, unread[0].find('=') - 2);
    const std::string nearest = nearest_name(given, names);
    if (nearest.substr(0, 2) == given.substr(0, 2)) {
      cause += fmt::format(" (the nearest option is --{})", nearest);
    }
  } else if (!unread.empty() && !unread[0].starts_with('-')) {
    cause += "; put a value that has a space in quotes, as in --set 'grid.box_size=100 cMpc'";
  }
  reject("{}; see {}{} --help", cause, program.get_name(),
         actions.empty() ? "" : " " + app.get_name());
}

BackendChoice backend_named(const std::string& name) {
  if (name == "cpu") return BackendChoice::cpu;
  if (name == "cuda") return BackendChoice::cuda;
  return name == "cuda-host" ? BackendChoice::cuda_host : BackendChoice::automatic;
}

}  // namespace

std::string program_name(Program program) {
  constexpr std::array names{"arc-ingest", "arc-rt", "arc-reduce", "arc-pipeline"};
  return names.at(static_cast<std::size_t>(program));
}

bool parse_command_line(Program program, int argc, char** argv, bool prints,
                        Invocation& invocation) {
  constexpr std::array definitions{define_ingest, define_rt, define_reduce, define_pipeline};
  CLI::App app("", program_name(program));
  app.option_defaults()->take_last();
  definitions.at(static_cast<std::size_t>(program))(app, invocation);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    if (prints) app.exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    reject_usage(app, error);
  }
  invocation.rt.backend = backend_named(invocation.backend);
  return true;
}

}  // namespace arc
