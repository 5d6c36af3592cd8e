#include <omp.h>

#include <boost/filesystem/operations.hpp>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "io/formats/state_file.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "io/text/ecsv.hpp"
#include "reduce/brightness.hpp"
#include "reducing.hpp"
#include "support/catch.hpp"
#include "support/folders.hpp"
#include "support/program.hpp"
#include "synthetic.hpp"

namespace arc {
namespace {

using test::contents_of;
using test::reduce_into;

const std::string tables_only = R"({"products": {"report": false, "figures": false}})";

void write_noisy_run(const Path& rt, int cells = 8, int outputs = 3) {
  test::write_run(rt, cells, outputs, test::noise, test::noise(9));
}

Json summary_in(const Path& output) {
  return Json::parse(contents_of(output / "reduce/summary.json"));
}

}  // namespace

TEST_CASE("The summary has the redshifts of 10, 50, 90 and 99% ionization") {
  const test::ScratchDir dir;
  write_noisy_run(dir / "rt");
  reduce_into(dir.path(), dir / "rt", tables_only);
  const Json summary = summary_in(dir.path());
  CHECK(summary["z_10"].get<double>() == Approx(11.4));
  CHECK(summary["z_mid"].get<double>() == Approx(9));
  CHECK(summary["z_90"].get<double>() == Approx(6.6));
  CHECK(summary["z_end"].get<double>() == Approx(6.06));
  CHECK(summary["tau_CMB"].get<double>() - summary["tau_CMB_simulated"].get<double>() ==
        Approx(0.038532).margin(1e-6));
  CHECK(summary["partial"] == false);
  CHECK(summary["warnings"].empty());
  CHECK(read_ecsv_numbers(dir / "reduce/history.ecsv")["step"] ==
        std::vector<double>{1, 2, 3, 4, 5, 6});
}

TEST_CASE("A run that has not finished is reduced as far as it has come") {
  const int outputs = GENERATE(0, 1);
  const test::ScratchDir dir;
  write_noisy_run(dir / "rt");  // leaves states that the shorter history has not reached
  write_noisy_run(dir / "rt", 8, outputs);
  reduce_into(dir.path(), dir / "rt", "{}");
  const Json summary = summary_in(dir.path());
  CHECK(summary["partial"] == true);
  CHECK(summary["outputs_reduced"] == outputs);
  CHECK(summary["z_end"].is_null());
  CHECK_THAT(summary["warnings"].dump(), ContainsSubstring("upper limit"));
  CHECK_THAT(contents_of(dir / "reduce/histograms.ecsv"), ContainsSubstring("partial: true"));
  CHECK_THAT(contents_of(dir / "reduce/report.html"), ContainsSubstring("This run is partial"));
  CHECK_THAT(contents_of(dir / "reduce/report.html"), !ContainsSubstring("gnuplot stopped"));
}

TEST_CASE("The light cone steps through the box, and through the outputs in time") {
  const test::ScratchDir dir;
  const int cells = 8;
  // The plane z = 5 stays neutral, and the others are ionized between z = 10 and z = 8.
  const auto ionized = [](int output) -> test::FieldFunction {
    return [=](double, double, double z) { return output > 0 && z != 5.5 ? 1 : 0; };
  };
  test::write_run(dir / "rt", cells, 3, ionized, [](double x, double, double) { return x; });
  const int stride = GENERATE(1, 3);
  reduce_into(dir.path(), dir / "rt",
              fmt::format(R"({{"products": {{"report": false, "figures": false}},
                              "light_cone": {{"max_slices": {}}}}})",
                          stride == 1 ? 1000 : 20));

  const Hdf5Reader cone(dir / "reduce/light_cone.h5");
  const auto redshifts = cone.read<double>("/redshift");
  const auto distances = cone.read<double>("/distance");
  const auto signal = cone.read<float>("/brightness_temperature");
  const RunDescription run = test::planck_box(cells);
  const Cosmology& cosmology = *run.cosmology;
  CHECK(redshifts.front() == 6);
  CHECK(redshifts.back() == Approx(10).margin(0.15 * stride));
  for (std::size_t slice = 0; slice < redshifts.size(); ++slice) {
    const double z = redshifts[slice];
    CHECK(distances[slice] - distances[0] == Approx(25.0 * stride * slice));
    const double fading = std::max(
        (cosmology.age(8) - cosmology.age(z)) / (cosmology.age(8) - cosmology.age(10)), 0.0);
    const double neutral = slice * stride % cells == 5 ? 1 : fading;
    const double overdensity = 6.5 / 4;
    CHECK(signal[slice * cells * cells + 6] ==
          Approx(neutral_brightness(cosmology, 0.2454, z) * neutral * overdensity).margin(1e-4));
  }
}

TEST_CASE("Ranks and threads change no byte of any product", "[ranks]") {
  const auto ranks = Communicator::world();
  const int cells = GENERATE(2, 13);  // 2 leaves one of three ranks without a plane
  const test::ScratchDir scratch;
  std::string name = scratch.path().string();
  ranks.broadcast(name);
  const Path dir = name;
  const std::string settings = R"({"label": "same", "profiles": {"center": [0.1, 0.5, 0.9]},
      "bubbles": {"rays": 5000}, "mean_free_path": {"rays": 1000},
      "forest": {"sight_lines": 30, "pixel": "50 km/s"},
      "damping_wings": {"positions": [[0.3, 0.2, 0.9], [1, 1, 0]]},
      "products": {"report": false, "figures": false, "c2ray": true, "signal_boxes": true}})";

  StageResult alone;
  const int threads = omp_get_max_threads();
  ranks.on_root([&] {
    write_noisy_run(dir / "rt", cells);
    omp_set_num_threads(1);
    alone = reduce_into(dir / "alone", dir / "rt", settings);
  });
  omp_set_num_threads(3);
  reduce_into(dir / "shared", dir / "rt", settings, ranks);
  omp_set_num_threads(threads);

  if (ranks.is_root()) CHECK(alone.outputs.size() == 25);
  for (const Path& file : alone.outputs) {
    INFO(file);
    const Path twin = dir / "shared" / fs::relative(file, dir / "alone");
    const bool same = contents_of(file) == contents_of(twin);
    CHECK(same);
  }
  ranks.barrier();
}

TEST_CASE("A bad cell on one rank stops all ranks with its place", "[ranks]") {
  const auto ranks = Communicator::world();
  const test::ScratchDir scratch;
  std::string name = (scratch / "rt").string();
  ranks.broadcast(name);
  ranks.on_root([&] {
    test::write_run(name, 6, 3, test::noise, [](double x, double y, double z) {
      return x == 1.5 && y == 2.5 && z == 5.5 ? NAN : 1;
    });
  });
  CHECK_THROWS_WITH(reduce_into(scratch.path(), name, tables_only, ranks),
                    ContainsSubstring("/fields/n_H is nan at [z][y][x] = [5][2][1]"));
  ranks.barrier();
}

TEST_CASE("Mistakes name their place and their remedy") {
  const test::ScratchDir dir;
  const auto reduce = [&](const std::string& key) { reduce_into(dir.path(), dir / "rt", key); };
  CHECK_THROWS_WITH(reduce("{}"), ContainsSubstring("run arc-rt first"));
  write_noisy_run(dir / "rt");
  CHECK_THROWS_WITH(reduce(R"({"filling_thresholds": [0.5, 0.555]})"),
                    ContainsSubstring("reduce.filling_thresholds[1]"));
  CHECK_THROWS_WITH(reduce(R"({"power_spectra": {"k_edges": [1, 3, 2]}})"),
                    ContainsSubstring("2 follows 3"));
  CHECK_THROWS_WITH(reduce(R"({"compare": ["nowhere"]})"), ContainsSubstring("reduce.compare[0]"));
  dir.write("static/reduce/history.ecsv", "time x_HII_volume\n1 0.5\n");
  CHECK_THROWS_WITH(reduce(R"({"compare": ["static"]})"), ContainsSubstring("no column redshift"));
  fs::rename(dir / "rt/state_000.h5", dir / "rt/state_001.h5");
  CHECK_THROWS_WITH(reduce("{}"), ContainsSubstring("state_001.h5: its grid or its time"));
}

TEST_CASE("Without gnuplot the tables are whole, and the report says what is missing") {
  const test::ScratchDir dir;
  write_noisy_run(dir / "rt");
  const std::string search_path = std::getenv("PATH");
  setenv("PATH", dir.path().c_str(), 1);
  CHECK_NOTHROW(reduce_into(dir.path(), dir / "rt", R"({"label": "<b>&"})"));
  setenv("PATH", search_path.c_str(), 1);

  CHECK(read_ecsv_numbers(dir / "reduce/outputs.ecsv").rows() == 3);
  const std::string page = contents_of(dir / "reduce/report.html");
  CHECK_THAT(page, ContainsSubstring("gnuplot was not found"));
  CHECK_THAT(page, ContainsSubstring("<h1>&#60;b&#62;&#38;</h1>"));
  CHECK_THAT(page, !ContainsSubstring("<b>"));
}

}  // namespace arc
