#include <unistd.h>

#include <csignal>

#include "checkpoint/checkpoint_folder.hpp"
#include "core/random.hpp"
#include "small_run.hpp"

namespace arc::test {
namespace {

std::int64_t last_saved_step(const SmallRun& small) {
  const auto files = small.checkpoints();
  return files.empty() ? 0 : checkpoint_step(files.back());
}

bool is_writing(const Path& folder, const std::string& stem) {
  return !files_named(folder, stem + "*.partial").empty();
}

/// Waits for a seeded moment: at start-up, in a step, or in the writing of a checkpoint or a state.
bool reaches_moment(Process& process, const SmallRun& small, RandomStream& random) {
  const auto kind = random.bits() % 8;
  const std::int64_t target = last_saved_step(small) + 1 + static_cast<int>(random.bits() % 2);
  if (kind > 0) process.runs_until([&] { return last_saved_step(small) >= target; });
  if (kind > 5) {
    process.runs_until([&] { return is_writing(small / "rt", "state"); });
  } else if (kind > 2) {
    process.runs_until([&] { return is_writing(small / "checkpoints", "checkpoint"); });
  }
  usleep(random.bits() % (kind == 0 ? 50000 : kind <= 2 ? 10000 : 1000));
  return process.is_running();
}

}  // namespace

TEST_CASE("a run that is killed again and again ends as an unbroken one does", "[.kills]") {
  const int ranks = GENERATE(1, 2);
  const Words options{"--set", "checkpoint.every_steps=1"};
  RandomStream random(2026, ranks);
  int kills = 0;
  int kills_in_writes = 0;
  while (kills < 50) {
    const SmallRun small;
    small.add_ingest();
    while (!fs::exists(small / "rt/stage.json")) {
      // A killed mpirun leaves its temporary files.
      const std::string temporary = small.folder().string();
      Process process(
          Words{"env", "TMPDIR=" + temporary, "OMPI_MCA_btl_vader_backing_directory=" + temporary} +
          small.command("rt", options, ranks));
      if (kills < 50 && reaches_moment(process, small, random)) process.kill_all();
      const Outcome outcome = process.wait();
      CAPTURE(ranks, kills, outcome.errors);
      REQUIRE((outcome.status == 0 || outcome.status == 128 + SIGKILL));
      REQUIRE(count_of(outcome.errors, "warning") == 0);
      kills += outcome.status != 0 ? 1 : 0;
      kills_in_writes +=
          is_writing(small / "rt", "") || is_writing(small / "checkpoints", "") ? 1 : 0;
    }
    small.require_same_as(unbroken_run(ranks));
  }
  CHECK(kills_in_writes > 0);
}

TEST_CASE("killing only arc-pipeline or mpirun leaves nothing in the way", "[.kills]") {
  const int ranks = GENERATE(1, 2);
  const SmallRun small;
  small.add_ingest();
  Process process(small.command("run", {"--set", "checkpoint.every_steps=1"}, ranks));
  REQUIRE(process.runs_until([&] { return !small.checkpoints().empty(); }));
  process.send(SIGKILL);
  process.wait();
  small.expect(0, "run", {}, ranks);
  small.require_same_as(unbroken_run(ranks));
}

}  // namespace arc::test
