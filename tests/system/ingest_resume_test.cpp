#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>

#include "small_run.hpp"

namespace arc::test {
namespace {

/// The numbers of the epochs that a log says were made, such as "02".
std::string epochs_made(const Outcome& outcome) {
  std::string numbers;
  for (const std::string& name : matches_in(outcome.errors, R"(epoch_00\d\.h5, z)")) {
    numbers += name[8];
  }
  return numbers;
}

void require_same_epochs_as_anew(const SmallRun& small, const Words& options) {
  small.expect(0, "ingest", options + Words{"--output-dir", "anew", "--restart"});
  require_same_files(small / "ingest", small.folder() / "anew/ingest");
}

}  // namespace

TEST_CASE("with no time at all, each start of arc-ingest makes one epoch") {
  const SmallRun small;
  const Words three = example_epochs("234");
  const Words hurried = three + Words{"--max-wall-time", "0 s"};
  CHECK(epochs_made(small.expect(75, "ingest", hurried)) == "0");
  CHECK(epochs_made(small.expect(75, "run", hurried)) == "1");
  const Json status = Json::parse(small.expect(0, "status", three + Words{"--json"}).output);
  CHECK(status["stages"]["ingest"] ==
        Json{{"state", "stopped"}, {"epochs_written", 2}, {"epochs_planned", 3}});
  // The stages share the wall time, so the transfer does not begin.
  CHECK(epochs_made(small.expect(75, "run", hurried)) == "2");
  CHECK_FALSE(fs::exists(small / "rt"));
  CHECK_THAT(small.expect(0, "ingest", hurried).errors, ContainsSubstring("up to date"));
  require_same_epochs_as_anew(small, three);
  CHECK(epochs_made(small.expect(0, "ingest", three + Words{"--restart"})) == "012");
}

TEST_CASE("a signal stops arc-ingest on all ranks once an epoch is kept") {
  const int ranks = GENERATE(1, 2);
  const SmallRun small;
  Process process(small.command("ingest", {}, ranks));
  REQUIRE(process.runs_until([&] { return fs::exists(small / "ingest/.stage.lock"); }));
  process.send(ranks == 1 ? SIGTERM : SIGUSR1);
  const Outcome stopped = process.wait();
  CHECK(stopped.status == 75);
  CHECK_FALSE(epochs_made(stopped).empty());
  CHECK(epochs_made(stopped) + epochs_made(small.expect(0, "ingest")) == "01234567");
}

TEST_CASE("a new, changed or lost snapshot costs one epoch, wherever it is") {
  const SmallRun small;
  small.copy_data();
  small.expect(0, "ingest", example_epochs("245"));
  CHECK(epochs_made(small.expect(0, "ingest", example_epochs("2345"))) == "1");
  CHECK(epochs_made(small.expect(0, "ingest", example_epochs("1346"))) == "03");
  CHECK(epochs_made(small.expect(0, "ingest", example_epochs("346"))).empty());
  std::ofstream((small.folder() / "data/fof_subhalo_tab_004.hdf5").string(), std::ios::app) << "x";
  fs::remove(small / "ingest/epoch_002.h5");
  CHECK(epochs_made(small.expect(0, "ingest", example_epochs("346"))) == "12");
  require_same_epochs_as_anew(small, example_epochs("346"));
  const Words other{"--set", "density.assignment=ngp"};
  CHECK(epochs_made(small.expect(0, "ingest", example_epochs("346") + other)) == "012");
}

TEST_CASE("an ingest that has only its stage.json, as a released one has, keeps its epochs") {
  const SmallRun small;
  small.expect(0, "ingest", example_epochs("24"));
  remove_files(files_named(small / "ingest", ".[a-z]*"));
  CHECK(epochs_made(small.expect(0, "ingest", example_epochs("234"))) == "1");
  require_same_epochs_as_anew(small, example_epochs("234"));
}

TEST_CASE("kept epochs that were made without velocities are pointed out") {
  const SmallRun small;
  CHECK_THAT(small.expect(0, "ingest", example_epochs("24")).errors,
             !ContainsSubstring("arc-ingest --restart"));
  auto record = nlohmann::ordered_json::parse(contents_of(small / "ingest/stage.json"));
  for (auto& epoch : record["details"]["epochs"]) epoch.erase("velocities");
  std::ofstream((small / "ingest/stage.json").string()) << record;
  remove_files(files_named(small / "ingest", ".[a-z]*"));
  CHECK_THAT(small.expect(0, "ingest", example_epochs("234")).errors,
             ContainsSubstring("2 epoch(s) are from a release"));
}

TEST_CASE("a new redshift of density.lpt, or a new grid, costs one epoch") {
  const SmallRun small;
  small.expect(0, "ingest", seeded_box("12, 8"));
  CHECK(epochs_made(small.expect(0, "ingest", seeded_box("12, 10, 8"))) == "1");
  require_same_epochs_as_anew(small, seeded_box("12, 10, 8"));

  const auto grids = [&](const std::string& middle) {
    return seeded_box("8") +
           Words{"--output-dir", "grids", "--set",
                 R"(density={"grids": [{"path": "run/ingest/epoch_000.h5", "redshift": 12}, )" +
                     middle + R"({"path": "run/ingest/epoch_002.h5", "redshift": 8}]})"};
  };
  small.expect(0, "ingest", grids(""));
  const std::string middle = R"({"path": "run/ingest/epoch_001.h5", "redshift": 10)";
  CHECK(epochs_made(small.expect(0, "ingest", grids(middle + "}, "))) == "1");
  const std::string turned = middle + R"(, "axis_order": "xyz"}, )";
  CHECK(epochs_made(small.expect(0, "ingest", grids(turned))) == "1");
}

TEST_CASE("--restart holds even if the pipeline stops before the transfer") {
  const SmallRun small;
  small.expect(75, "run", {"--max-steps", "1"});
  const Words other{"--set", "density.assignment=ngp"};
  small.expect(75, "run", other + Words{"--restart", "--max-wall-time", "0 s"});
  CHECK_THAT(small.expect(75, "run", other + Words{"--max-steps", "0"}).errors,
             !ContainsSubstring("resuming"));
}

}  // namespace arc::test
