#include <boost/filesystem/operations.hpp>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <numeric>

#include "core/constants.hpp"
#include "core/random.hpp"
#include "io/formats/state_file.hpp"
#include "reduce/forest/forest.hpp"
#include "reducing.hpp"
#include "support/catch.hpp"
#include "support/folders.hpp"
#include "support/program.hpp"
#include "synthetic.hpp"

namespace arc {
namespace {

/// Returns the summary's notes.
std::string reduce_stored(const Path& dir, const StateStorage& storage, bool report = false) {
  test::write_run(dir / "rt", 4, 3, test::noise, test::noise(9), storage);
  test::reduce_into(dir, dir / "rt",
                    fmt::format(R"({{"profiles": {{"center": [0, 0, 0]}},
      "bubbles": {{"rays": 100}}, "mean_free_path": {{"rays": 100}},
      "forest": {{"sight_lines": 3, "pixel": "500 km/s"}},
      "products": {{"report": {}, "figures": false, "c2ray": true}}}})",
                                report));
  return Json::parse(test::contents_of(dir / "reduce/summary.json"))["notes"].dump();
}

}  // namespace

TEST_CASE("Rounding keeps its digits, the order of values, and fractions within 0 and 1") {
  const int digits = GENERATE(range(1, 7));
  RandomStream random(3, digits);
  std::vector<float> exact{0, 1e-42F, std::nextafter(1.0F, 0.0F), 1,
                           std::numeric_limits<float>::max()};
  for (int i = 0; i < 2000; ++i) exact.push_back(std::pow(10.0, 40 * random.uniform() - 30));
  std::ranges::sort(exact);
  std::vector<float> rounded = exact;
  round_to_digits(rounded, digits);
  CHECK(std::ranges::is_sorted(rounded));
  double worst = 0;
  for (std::size_t i = 1; i < exact.size(); ++i) {
    worst = std::max(worst, std::abs(1.0 * rounded[i] / exact[i] - 1));
  }
  CHECK(worst < 0.5 * std::pow(10, -digits));
  CHECK(worst > 0.2 * std::pow(10, -digits));  // no bit is kept in vain
  CHECK(rounded[0] == 0);
  CHECK(rounded[std::ranges::find(exact, 1.0F) - exact.begin()] == 1);
}

TEST_CASE("A compressed state has the same values, and the same bytes on any ranks", "[ranks]") {
  const auto ranks = Communicator::world();
  const int cells = GENERATE(2, 11);
  const test::ScratchDir scratch;
  std::string name = scratch.path().string();
  ranks.broadcast(name);
  const Path dir = name;
  const std::vector<float> whole = test::make_field(cells, test::noise(1)).values;
  const auto write = [&](const Path& path, const Communicator& writers) {
    // Slabs of x, which cut across every chunk.
    Box box = slab(cells, writers.size(), writers.rank());
    std::swap(box.low[0], box.low[2]);
    std::swap(box.high[0], box.high[2]);
    std::vector<float> own(box.volume());
    for (std::size_t i = 0; i < own.size(); ++i)
      own[i] = whole[Box::cube(cells).offset(box.cell_at(i))];
    StateFileWriter file(path, {test::static_box(cells)}, writers, {{"x_HII"}, true});
    file.grid("x_HI", box, own, "1");
    file.grid("x_HII", box, own, "1");
    file.commit();
  };
  write(dir / "shared.h5", ranks);
  ranks.on_root([&] {
    write(dir / "alone.h5", {});
    const StateFileReader file(dir / "shared.h5");
    CHECK(file.grid("x_HII", Box::cube(cells)) == whole);
    CHECK(file.omitted_fields() == std::vector<std::string>{"x_HI"});
    CHECK_FALSE(Hdf5Reader(dir / "shared.h5").has("/field_types/x_HI"));
    CHECK_THAT(test::contents_of(dir / "shared.xdmf"),
               ContainsSubstring("\"x_HII\"") && !ContainsSubstring("\"x_HI\""));
    const bool same = test::contents_of(dir / "shared.h5") == test::contents_of(dir / "alone.h5");
    CHECK(same);
  });
}

TEST_CASE("A plane of several chunks, the last of them short, reads back", "[.large]") {
  const int cells = 259;
  const test::ScratchDir dir;
  std::vector<float> values(Box::cube(cells).volume());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<float>(i - i % 64);
  StateFileWriter file(dir / "state.h5", {test::static_box(cells)}, {}, {{}, true});
  file.grid("n_H", Box::cube(cells), values, "cm**-3");
  file.commit();
  const bool same = StateFileReader(dir / "state.h5").grid("n_H", Box::cube(cells)) == values;
  CHECK(same);
  CHECK(fs::file_size(dir / "state.h5") < values.size());
}

TEST_CASE("x_HII stands in for x_HI where traces of atoms do not matter") {
  const test::ScratchDir dir;
  CHECK_THAT(reduce_stored(dir / "all", {}), !ContainsSubstring("output.fields"));
  CHECK_THAT(reduce_stored(dir / "some", {{"n_H", "x_HII", "temperature"}, true}),
             ContainsSubstring("taken as 1 - x_HII") &&
                 ContainsSubstring("the forest: that needs x_HI in") &&
                 ContainsSubstring("the mean free path: that needs x_HI in"));
  const EcsvTable all = read_ecsv_numbers(dir / "all/reduce/outputs.ecsv");
  const EcsvTable some = read_ecsv_numbers(dir / "some/reduce/outputs.ecsv");
  CHECK(some["brightness_temperature"][1] == within(all["brightness_temperature"][1], 1e-6));
  CHECK(some.find("tau_eff") == nullptr);
  CHECK(fs::exists(dir / "some/reduce/light_cone_observed.h5"));

  CHECK_THAT(reduce_stored(dir / "coarse", {{"n_H", "x_HII"}, true, 2}),
             ContainsSubstring("the light cones: that needs x_HI in"));
  CHECK_FALSE(fs::exists(dir / "coarse/reduce/light_cone.h5"));
}

TEST_CASE("Any one field is enough for a report") {
  const std::string field = GENERATE("n_H", "x_HI", "x_HII", "temperature", "gamma_HI");
  CAPTURE(field);
  const test::ScratchDir dir;
  CHECK_THAT(reduce_stored(dir.path(), {{field}}, true),
             ContainsSubstring("the forest: that needs"));
  CHECK(read_ecsv_numbers(dir / "reduce/outputs.ecsv").rows() == 3);
  CHECK(fs::exists(dir / "reduce/bubble_sizes.ecsv") == field.starts_with("x_"));
  CHECK_THAT(test::contents_of(dir / "reduce/report.html"), !ContainsSubstring("stopped early"));
}

TEST_CASE("A forest line is as wide as the gas that absorbs is hot") {
  const auto [neutral, expected] = GENERATE(table<float, double>({{1e-4F, 2e4}, {0.5F, 5e3}}));
  const int cells = 64;
  RunDescription run = test::planck_box(cells);
  run.box_size = 2 * constants::megaparsec;
  const test::ScratchDir dir;
  const RunOutput output{0, dir / "state.h5", 0, 6, 1};
  StateFileWriter file(output.path, {run, 0, 6});
  const auto write = [&](const char* name, const test::FieldFunction& value) {
    file.grid(name, Box::cube(cells), test::make_field(cells, value).values, "1");
  };
  const auto uniform = [](double value) { return [=](double, double, double) { return value; }; };
  write("n_H", uniform(1));
  write("x_HI", [x_HI = neutral](double x, double, double) { return x == 32.5 ? x_HI : 0; });
  write("temperature", uniform(1e4));
  write("temperature_HII", uniform(2e4));
  write("temperature_HI", uniform(5e3));
  file.commit();

  OutputGas gas(run, output, {}, {});
  const EcsvTable spectra = Forest(gas, {3, 3, 0.5}, 0).spectra(1);
  const auto tau = std::span(spectra["tau"]).first(spectra.rows() / 3);
  const double pixel = spectra["velocity"][1] - spectra["velocity"][0];
  // A Gaussian of width b has the area sqrt(pi) b times its peak. The cell adds its own width.
  const double width = std::accumulate(tau.begin(), tau.end(), 0.0) * pixel / std::ranges::max(tau);
  const double half_cell = cell_speed(run, 6) / 2;
  CHECK(width ==
        within(2 * half_cell / std::erf(half_cell / (12.85 * std::sqrt(expected / 1e4))), 0.01));
}

}  // namespace arc
