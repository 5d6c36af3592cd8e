#include <csignal>
#include <fstream>

#include "checkpoint/checkpoint_folder.hpp"
#include "checkpoint/checksum.hpp"
#include "core/random.hpp"
#include "small_run.hpp"

namespace arc::test {
namespace {

/// Steps so short that the run does not end before the test has acted.
const Words endless{"--set", "rt.time_step.max_dt=1 yr"};

void flip_byte(const Path& file, std::size_t place) {
  std::fstream stream(file.string(), std::ios::in | std::ios::out | std::ios::binary);
  const auto offset = static_cast<std::streamoff>(place);
  const int byte = stream.seekg(offset).get();
  stream.seekp(offset).put(static_cast<char>(byte ^ 0x10));
}

}  // namespace

TEST_CASE("a stopped run resumes on other threads, in a moved folder, with the same bits") {
  const SmallRun small;
  small.expect(75, "run", {"--output-dir", "elsewhere", "--max-steps", "3"});
  CHECK_FALSE(fs::exists(small.folder() / "elsewhere/rt/stage.json"));
  fs::rename(small.folder() / "elsewhere", small.folder() / "run");
  small.expect(75, "rt", {"--max-steps", "4", "--threads", "3"});
  small.expect(75, "rt", {"--max-wall-time", "0 s"});
  REQUIRE(small.checkpoints().size() == 2);
  CHECK(checkpoint_step(small.checkpoints().back()) == 8);
  CHECK_THAT(small.expect(0, "run").errors, ContainsSubstring("ingest: up to date"));
  small.require_same_as(unbroken_run());
}

TEST_CASE("a run resumes on another number of ranks") {
  const SmallRun small;
  small.expect(75, "run", {"--max-steps", "6"}, 3);
  small.expect(75, "rt", {"--max-steps", "6"});
  small.expect(0, "rt", {}, 2);
  CHECK(small.distance_from(unbroken_run()) < 1e-4);
}

TEST_CASE("a signal makes a checkpoint and exit status 75") {
  const auto [what, ranks, signal] = GENERATE(table<std::string, int, int>({{"rt", 1, SIGUSR1},
                                                                            {"rt", 1, SIGUSR2},
                                                                            {"rt", 1, SIGTERM},
                                                                            {"rt", 1, SIGINT},
                                                                            {"rt", 2, SIGUSR1},
                                                                            {"run", 1, SIGINT},
                                                                            {"run", 2, SIGTERM}}));
  const SmallRun small;
  small.add_ingest();
  Process process(small.command(what, endless, ranks));
  REQUIRE(process.runs_until([&] { return fs::exists(small / "rt/history.h5"); }));
  process.send(signal);
  const Outcome outcome = process.wait();
  CAPTURE(outcome.errors);
  CHECK(outcome.status == 75);
  REQUIRE(small.checkpoints().size() == 1);
  CHECK(checkpoint_damage(small.checkpoints().front()).empty());
}

TEST_CASE("a second run cannot write where one is running, and the timer makes checkpoints") {
  const SmallRun small;
  Process first(small.command("run", endless + Words{"--set", "checkpoint.every=10 ms"}));
  REQUIRE(first.runs_until([&] { return !small.checkpoints().empty(); }));
  for (const char* what : {"run", "ingest", "rt"}) {
    CHECK_THAT(small.expect(1, what, endless).errors, ContainsSubstring("another run"));
  }
  CHECK_THAT(small.expect(0, "status").output, ContainsSubstring("running"));
  small.expect(0, "reduce");
  CHECK(first.is_running());
}

TEST_CASE("a damaged checkpoint is named, and the one before it is used") {
  const SmallRun small;
  small.expect(75, "run", {"--max-steps", "4", "--set", "checkpoint.every_steps=2"});
  const Path newest = small.checkpoints().back();
  const std::size_t size = fs::file_size(newest);

  SECTION("truncated") {
    fs::resize_file(newest, size / 2);
  }
  SECTION("one byte flipped") {
    RandomStream random(5);
    for (int trial = 0; trial < 200; ++trial) {
      const std::size_t place = trial < 40 ? size - 1 - trial : random.bits() % size;
      flip_byte(newest, place);
      if (checkpoint_damage(newest).empty()) FAIL("byte " << place << " is not covered");
      flip_byte(newest, place);
    }
    REQUIRE(checkpoint_damage(newest).empty());
    flip_byte(newest, 100);
  }
  CHECK_THAT(small.expect(0, "rt").errors,
             ContainsSubstring(newest.string() + " is damaged") && ContainsSubstring("at step 2,"));
  small.require_same_as(unbroken_run());
}

TEST_CASE("a deleted output is computed again, and the run then skips ahead") {
  const SmallRun small;
  copy_tree(unbroken_run() / "", small / "");
  fs::remove(small / "rt/state_000.h5");
  const std::string log = small.expect(0, "rt").errors;
  CHECK_THAT(log, ContainsSubstring("state_000.h5 is missing") && ContainsSubstring("resuming") &&
                      !ContainsSubstring("output 2 of 3"));
  small.require_same_as(unbroken_run());

  fs::remove_all(small / "rt");
  fs::remove_all(small / "ingest");
  small.expect(0, "run");
  small.require_same_as(unbroken_run());
}

TEST_CASE("later outputs extend a complete run") {
  const SmallRun small;
  small.expect(0, "run", {"--set", "time.outputs=[9, 8]"});
  CHECK_THAT(small.expect(2, "rt", {"--set", "time.outputs=[9.5, 9, 8]"}).errors,
             ContainsSubstring("time.outputs[0]: was z = 9, is now z = 9.5"));
  CHECK_THAT(small.expect(0, "run").errors,
             ContainsSubstring("resuming") && !ContainsSubstring("output 1 of"));
  small.require_same_as(unbroken_run());
}

TEST_CASE("a checkpoint of other physics or other inputs is never used") {
  const SmallRun small;
  small.expect(75, "run", {"--max-steps", "2"});
  const std::string before = contents_of(small.checkpoints().back());
  const Words other{"--set", "sources.halos.escape_fraction=0.3", "--set", "rt.rays.per_cell=1.5"};
  for (const char* what : {"rt", "run"}) {
    CHECK_THAT(small.expect(2, what, other).errors,
               ContainsSubstring("sources.halos.escape_fraction: was 0.2, is now 0.3") &&
                   ContainsSubstring("rt.rays.per_cell") && ContainsSubstring("--restart"));
  }
  CHECK(count_of(small.expect(2, "rt", other, 2).errors, "error:") == 1);
  const Words coarser{"--set", "density.assignment=ngp"};
  CHECK_THAT(small.expect(2, "rt", coarser).errors, ContainsSubstring("run arc-ingest again"));
  CHECK_THAT(small.expect(2, "run", coarser).errors, ContainsSubstring("density.assignment"));

  const Path data = small.folder() / "data";
  small.copy_data();
  std::ofstream((data / "snapshot_003.hdf5").string(), std::ios::app) << "other contents";
  CHECK_THAT(small.expect(2, "run").errors, ContainsSubstring("snapshot_003.hdf5 has changed"));
  CHECK(contents_of(small.checkpoints().back()) == before);

  CHECK_THAT(small.expect(75, "rt", other + Words{"--restart", "--max-steps", "1"}).errors,
             !ContainsSubstring("resuming"));
  CHECK(small.checkpoints().size() == 1);
}

}  // namespace arc::test
