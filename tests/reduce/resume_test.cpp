#include <unistd.h>

#include <boost/filesystem/operations.hpp>
#include <cstdio>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "core/log.hpp"
#include "io/formats/state_file.hpp"
#include "reducing.hpp"
#include "stage/work_units.hpp"
#include "support/catch.hpp"
#include "support/folders.hpp"
#include "support/program.hpp"
#include "synthetic.hpp"

namespace arc {
namespace {

/// Every product, and little work in each.
Json quick_settings() {
  return Json::parse(R"({"label": "same", "profiles": {"center": [0.1, 0.5, 0.9]},
      "bubbles": {"rays": 100}, "mean_free_path": {"rays": 100},
      "forest": {"sight_lines": 3, "pixel": "500 km/s"},
      "damping_wings": {"positions": [[0.3, 0.2, 0.9]]},
      "products": {"report": false, "figures": false, "c2ray": true, "signal_boxes": true}})");
}

/// Each file's hash, the hidden ones too.
std::map<std::string, std::size_t> all_files(const Path& folder) {
  std::map<std::string, std::size_t> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().filename() == ".digests") continue;
    files[fs::relative(entry.path(), folder).string()] =
        fs::is_directory(entry.path()) ? 0
                                       : std::hash<std::string>()(test::contents_of(entry.path()));
  }
  return files;
}

/// A run whose reduction can be stopped, and watched.
class Resumable {
 public:
  explicit Resumable(Communicator ranks = {}) : ranks_(std::move(ranks)) {
    std::string name = scratch_.path().string();
    ranks_.broadcast(name);
    dir = name;
    ranks_.on_root([&] { write(3); });
  }

  void write(int outputs) const {
    test::write_run(dir / "rt", 4, outputs, test::noise, test::noise(9));
  }

  /// One unit of work. Returns whether that was the last.
  bool leg(const Communicator& ranks = {}) const {
    StageContext context = test::reduce_context(dir, dir / "rt", settings.dump(), ranks);
    context.wall_time.limit = 0;
    try {
      run_reduce(context);
    } catch (const Stopped&) {
      return false;
    }
    return true;
  }

  /// Runs to the end. Returns the numbers of the outputs that were reduced, by the log.
  std::string finish(bool restart = false) const {
    StageContext context = test::reduce_context(dir, dir / "rt", settings.dump());
    context.restart = restart;
    const std::string lines = log_of([&] { run_reduce(context); });
    std::string reduced;
    for (const int output : {0, 1, 2}) {
      if (lines.find("reducing " + state_file_name(output)) == std::string::npos) continue;
      reduced += std::to_string(output);
    }
    return reduced;
  }

  void check_against_a_fresh_one() const {
    fs::remove_all(dir / "fresh");
    test::reduce_into(dir / "fresh", dir / "rt", settings.dump());
    auto files = all_files(dir / "reduce");
    std::string differing;
    for (const auto& [name, hash] : all_files(dir / "fresh/reduce")) {
      const auto twin = files.extract(name);
      if (!twin || twin.mapped() != hash) differing += name + " ";
    }
    for (const auto& extra : files) differing += extra.first + " ";
    CAPTURE(differing);
    CHECK(differing.empty());
  }

  Path dir;
  Json settings = quick_settings();

 private:
  std::string log_of(const std::function<void()>& work) const {
    struct Diversion {
      int usual = dup(STDERR_FILENO);
      log::Level level = log::level();
      ~Diversion() {
        dup2(usual, STDERR_FILENO);
        close(usual);
        log::set_level(level);
      }
    } const diversion;
    std::FILE* file = std::fopen((dir / "log").c_str(), "w");
    dup2(fileno(file), STDERR_FILENO);
    std::fclose(file);
    log::set_level(log::Level::everything);
    work();
    return test::contents_of(dir / "log");
  }

  test::ScratchDir scratch_;
  Communicator ranks_;
};

}  // namespace

TEST_CASE("Stopped after every output, on other ranks each time, reduce ends the same", "[ranks]") {
  const auto ranks = Communicator::world();
  const Resumable run(ranks);
  CHECK_FALSE(run.leg(ranks));
  ranks.on_root([&] { CHECK_FALSE(run.leg()); });
  CHECK(run.leg(ranks));
  ranks.on_root([&] { run.check_against_a_fresh_one(); });
}

TEST_CASE("A kill before an output is noted as done only repeats that output") {
  const int legs = GENERATE(1, 2);
  const Resumable run;
  for (int leg = 0; leg < legs; ++leg) run.leg();
  const Path note = run.dir / "reduce/.kept/run.cbor";
  const std::string before = test::contents_of(note);
  if (legs == 1) {
    run.leg();
  } else {
    // A folder in the way ends the last leg once the cones have their names.
    fs::create_directories(run.dir / "reduce/ksz_map.h5/in-the-way");
    CHECK_THROWS(run.leg());
    fs::remove_all(run.dir / "reduce/ksz_map.h5");
  }
  std::ofstream(note.string(), std::ios::binary) << before;
  fs::remove(run.dir / fmt::format("reduce/.kept/output_00{}.cbor", legs));
  CHECK(run.finish() == (legs == 1 ? "12" : "2"));
  run.check_against_a_fresh_one();
}

TEST_CASE("Appended outputs leave the work on earlier ones standing") {
  Resumable run;
  run.write(2);
  CHECK(run.finish() == "01");
  run.write(3);
  CHECK(run.finish() == "2");
  run.check_against_a_fresh_one();
  CHECK(run.finish().empty());
  CHECK(run.finish(true) == "012");
}

TEST_CASE("What is lost or damaged is made again") {
  const auto [file, outputs] =
      GENERATE(table<std::string, std::string>({{".kept/output_001.cbor", "12"},
                                                {"spectra/forest_000.ecsv", "02"},
                                                {".kept/run.cbor", "2"},
                                                {".kept/work/light_cone.h5", "2"}}));
  CAPTURE(file);
  const Resumable run;
  run.leg();
  run.leg();
  fs::resize_file(run.dir / "reduce" / file, 100);
  CHECK(run.finish() == outputs);
  run.check_against_a_fresh_one();
}

TEST_CASE("A changed state file is reduced again") {
  const Resumable run;
  run.finish();
  test::write_run(
      run.dir / "rt", 4, 3, [](int output) { return test::noise(output == 1 ? 7 : output); },
      test::noise(9));
  CHECK(run.finish() == "1");
  run.check_against_a_fresh_one();
}

TEST_CASE("No change of a setting leaves an old result, or an old file") {
  Resumable run;
  run.finish();
  // Each key is changed on its own at least once among the keys of its product.
  for (const char* change :
       {R"({"seed": 5, "histograms": {"bins_per_dex": 3}, "light_cone": {"max_slices": 9}})",
        R"({"forest": {"rescale": 0.5}, "power_spectra": {"bins": 2},
               "mean_free_path": {"rays": 200}, "damping_wings": {"positions": [[0, 0, 0]]}})",
        R"({"forest": {"pixel": "400 km/s"}, "bubbles": {"threshold": 0.3},
               "products": {"redshift_space": false}, "optical_depth": {"helium_redshift": 5}})",
        R"({"forest": {"spectra": 0}, "profiles": {"center": [0.5, 0.5, 0.5]},
               "products": {"c2ray": false, "signal_boxes": false, "light_cone": false}})"}) {
    CAPTURE(change);
    run.settings.merge_patch(Json::parse(change));
    run.finish();
    run.check_against_a_fresh_one();
  }
}

TEST_CASE("Figures are drawn over several runs, and come out the same") {
  Resumable run;
  run.settings["products"]["figures"] = true;
  int legs = 1;
  while (!run.leg()) REQUIRE(++legs < 30);
  if (!fs::exists(run.dir / "reduce/figures")) {
    WARN("gnuplot is not installed");
    return;
  }
  CHECK(legs > 3);
  run.check_against_a_fresh_one();
}

}  // namespace arc
