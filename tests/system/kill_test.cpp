#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <set>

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

struct KilledStage {
  const char* name;
  const char* unit;  ///< what its log says of each epoch or output
  const char* folder_of_units;
  const char* unit_files;
  int kills = 0;
  int kills_with_work_kept = 0;
  int repeats = 0;
};

/// A killed stage leaves its owner's file, and the next one makes another.
std::vector<Path> owners_of(const SmallRun& small, const KilledStage& stage) {
  return files_named(small / stage.name, ".stage.owner.*");
}

}  // namespace

TEST_CASE("a pipeline that is killed 50 times, in every stage, repeats at most one unit each time",
          "[.kills]") {
  std::array stages{KilledStage{"ingest", R"(epoch_\d+\.h5, z)", "ingest", "epoch_*.h5"},
                    KilledStage{"rt", R"(rt: output \d+ of)", "rt", "state_*.h5"},
                    KilledStage{"reduce", R"(reducing state_\d+)", "reduce/.kept", "*.cbor"}};
  constexpr int kills_per_stage = 17;
  const Words options{"--set", "reduce.label=killed"};
  const SmallRun undisturbed;
  undisturbed.expect(0, "run", options);
  RandomStream random(19);
  const auto lacks_kills = [](const KilledStage& stage) { return stage.kills < kills_per_stage; };
  while (std::ranges::any_of(stages, lacks_kills)) {
    const SmallRun small;
    std::set<std::string> done;
    for (int status = -1; status != 0;) {
      const auto target = std::ranges::find_if(stages, [&](const KilledStage& stage) {
        return lacks_kills(stage) && !fs::exists(small / stage.name / "stage.json");
      });
      const auto before = target != stages.end() ? owners_of(small, *target) : std::vector<Path>();
      const auto is_in_target = [&] {
        const auto owners = owners_of(small, *target);
        return !owners.empty() && owners != before;
      };
      const auto units = [&] {
        return files_named(small / target->folder_of_units, target->unit_files).size();
      };
      // Half the kills wait for a new file, so that they come amid the work on a slow machine too.
      const std::size_t awaited = target != stages.end() ? units() + random.bits() % 2 : 0;
      Process process(small.command("run", options));
      if (target != stages.end() &&
          process.runs_until([&] { return is_in_target() && units() >= awaited; })) {
        usleep(random.bits() % 30'000);
        process.kill_all();
      }
      const Outcome outcome = process.wait();
      CAPTURE(outcome.errors);
      status = outcome.status;
      REQUIRE((status == 0 || status == 128 + SIGKILL));
      REQUIRE(count_of(outcome.errors, "has changed") + count_of(outcome.errors, "damaged") == 0);
      if (status != 0 && is_in_target() && !fs::exists(small / target->name / "stage.json")) {
        ++target->kills;
        target->kills_with_work_kept += units() > 0 ? 1 : 0;
      }

      int repeats = 0;
      for (KilledStage& stage : stages) {
        for (const std::string& unit : matches_in(outcome.errors, stage.unit)) {
          if (done.insert(unit).second) continue;
          ++repeats;
          ++stage.repeats;
        }
      }
      REQUIRE(repeats <= 1);
    }
    REQUIRE(done.size() == 8 + 3 + 3);
    small.require_same_as(undisturbed);
    for (const KilledStage& stage : stages)
      require_same_files(small / stage.name, undisturbed / stage.name);
  }
  for (const KilledStage& stage : stages) {
    fmt::print("{}: {} kills, {} with work kept, {} repeats\n", stage.name, stage.kills,
               stage.kills_with_work_kept, stage.repeats);
    CHECK(stage.kills_with_work_kept >= 5);
  }
}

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
