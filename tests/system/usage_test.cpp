#include "small_run.hpp"

namespace arc::test {

TEST_CASE("every --help has an example, and bad usage exits 2") {
  const Words command = GENERATE(values<Words>({{"arc-ingest"},
                                                {"arc-rt"},
                                                {"arc-reduce"},
                                                {"arc-pipeline"},
                                                {"arc-pipeline", "run"},
                                                {"arc-pipeline", "status"},
                                                {"arc-pipeline", "validate"},
                                                {"arc-pipeline", "init"}}));
  Words words = command;
  words[0] = program(words[0]);
  const Outcome help = run(words + Words{"--help"});
  CHECK(help.status == 0);
  CHECK_THAT(help.output, ContainsSubstring("Examples:\n  " + command[0]));
  CHECK_THAT(run(words + Words{"--version"}).output, ContainsSubstring("ARC 0."));
  for (const Words& wrong :
       {Words{}, {"absent.json"}, {"m.json", "--threads", "0"}, {"--nonsense"}}) {
    CAPTURE(command, wrong);
    CHECK(run(words + wrong).status == 2);
  }
}

TEST_CASE("a mistyped command line is told what comes nearest") {
  const std::string pipeline = program("arc-pipeline");
  CHECK_THAT(run({pipeline, "m.json"}).errors, ContainsSubstring("init, validate, run or status"));
  CHECK_THAT(run({pipeline, "run", "m.json", "--max-step=3"}).errors,
             ContainsSubstring("is --max-steps)") && ContainsSubstring("arc-pipeline run --help"));
  CHECK_THAT(run({program("arc-rt"), "m.json", "--ingest_dir", "x"}).errors,
             ContainsSubstring("is --ingest-dir)"));
  CHECK_THAT(run({pipeline, "run", "m.json", "--set", "grid.box_size=9", "Mpc"}).errors,
             ContainsSubstring("in quotes"));
  CHECK_THAT(run({pipeline, "status", "."}).errors, ContainsSubstring("name the run's manifest"));
}

TEST_CASE("init prints a whole manifest or fails") {
  const Words init{program("arc-pipeline"), "init",
                   (source_dir() / "examples/reionization/data").string()};
  const Outcome mistyped = run(init + Words{"--set", "grid.cels=8"});
  CHECK(mistyped.status == 2);
  CHECK(mistyped.output.empty());
  CHECK_THAT(mistyped.errors, ContainsSubstring(R"(did you mean "cells"?)"));

  const Outcome full = run(Words{"sh", "-c", R"(exec "$@" >/dev/full)", "-"} + init);
  CHECK(full.status == 1);
  CHECK_THAT(full.errors, ContainsSubstring("No space left on device"));
}

TEST_CASE("a stage's input may be named by its own folder or by its run's") {
  const SmallRun small;
  small.add_ingest();
  for (const char* folder : {"run/ingest/", "run"}) {
    small.expect(75, "rt", {"--ingest-dir", folder, "--output-dir", "other", "--max-steps", "0"});
  }
  small.expect(0, "reduce", {"--rt-dir", "other"});
}

TEST_CASE("halos that no source model lights are warned of") {
  CHECK_THAT(SmallRun().expect(0, "validate", {"--set", "sources=null"}).errors,
             ContainsSubstring("sources.halos: this key is missing"));
}

TEST_CASE("arc-pipeline works as the only task of a launcher, and refuses to be one of several") {
  const SmallRun small;
  const Words command = small.command("run", {"--max-steps", "0"});
  Words alone = on_ranks(2);
  alone.back() = "1";
  CHECK_THAT(run(alone + command).errors, ContainsSubstring("rt: stopped by --max-steps"));
  const Outcome several = run(on_ranks(2) + command);
  CHECK(several.status == 2);
  CHECK(count_of(several.errors, "give --ranks 2") == 1);
}

}  // namespace arc::test
