#include "small_run.hpp"

#include <cstring>
#include <map>
#include <regex>

#include "checkpoint/checkpoint_folder.hpp"
#include "io/formats/history_file.hpp"
#include "io/hdf5/hdf5_reader.hpp"

namespace arc::test {
namespace {

constexpr const char* small_manifest = R"({
  "grid": {"cells": 10},
  "density": {"snapshots": "data/snapshot_*.hdf5"},
  "halos": {"catalogs": "data/fof_*.hdf5"},
  "sources": {"halos": {"photons_per_baryon": 250, "lifetime": "100 Myr", "escape_fraction": 0.2,
                        "min_mass": "3e9 Msun", "duty_cycle": 0.5, "burst_duration": "30 Myr"}},
  "rt": {"mean_free_path": "10 cMpc/h", "time_step": {"max_dt": "20 Myr"}},
  "time": {"start_redshift": 10, "outputs": [9, 8, 7.5]},
  "reduce": {"products": {"report": false, "figures": false, "bubbles": false}}
})";

template <class T>
bool have_same_bits(const std::vector<T>& first, const std::vector<T>& second) {
  return first.size() == second.size() &&
         std::memcmp(first.data(), second.data(), first.size() * sizeof(T)) == 0;
}

}  // namespace

SmallRun::SmallRun() {
  scratch_.write("m.json", small_manifest);
  fs::create_directory_symlink(source_dir() / "examples/reionization/data", scratch_ / "data");
}

Words SmallRun::command(const std::string& what, const Words& options, int ranks) const {
  const bool is_stage = what == "ingest" || what == "rt" || what == "reduce";
  const Words start = is_stage ? on_ranks(ranks) + Words{program("arc-" + what)}
                               : Words{program("arc-pipeline"), what};
  const Words shared = !is_stage && ranks > 1 ? Words{"--ranks", std::to_string(ranks)} : Words{};
  const Words backend = what == "rt" || what == "run" ? Words{"--backend", "cpu"} : Words{};
  return start + Words{(scratch_ / "m.json").string(), "--threads", "1"} + backend + shared +
         options;
}

Outcome SmallRun::expect(int status, const std::string& what, const Words& options,
                         int ranks) const {
  Outcome outcome = run(command(what, options, ranks), folder());
  CAPTURE(what, options, ranks, outcome.errors);
  REQUIRE(outcome.status == status);
  return outcome;
}

void SmallRun::add_ingest() const {
  static const SmallRun ingested;
  if (!fs::exists(ingested / "ingest")) ingested.expect(0, "ingest");
  copy_tree(ingested / "ingest", *this / "ingest");
}

void SmallRun::copy_data() const {
  const Path data = folder() / "data";
  const Path original = fs::read_symlink(data);
  fs::remove(data);
  copy_tree(original, data);
}

std::vector<Path> SmallRun::checkpoints() const {
  return checkpoint_files(*this / "checkpoints");
}

void SmallRun::require_same_as(const SmallRun& other) const {
  const auto states = numbered_files(other / "rt", "state");
  REQUIRE(states.size() == 3);
  for (const Path& state : states) {
    const Hdf5Reader mine(*this / "rt" / state.filename());
    const Hdf5Reader theirs(state);
    for (const auto& name : theirs.children("/fields")) {
      CAPTURE(state.filename(), name);
      REQUIRE(have_same_bits(mine.read<float>("/fields/" + name),
                             theirs.read<float>("/fields/" + name)));
    }
  }
  const History mine = read_history_file(*this / "rt/history.h5").history;
  const History theirs = read_history_file(other / "rt/history.h5").history;
  REQUIRE(have_same_bits(mine.filling, theirs.filling));
  for (const HistoryColumn& column : theirs.columns) {
    CAPTURE(column.name);
    REQUIRE(have_same_bits(mine.find(column.name)->values, column.values));
  }
}

double SmallRun::distance_from(const SmallRun& other) const {
  return mean_ionization_difference(*this / "rt/state_002.h5", other / "rt/state_002.h5");
}

const SmallRun& unbroken_run(int ranks) {
  static std::map<int, SmallRun> runs;
  const auto [entry, is_new] = runs.try_emplace(ranks);
  if (is_new) {
    entry->second.add_ingest();
    entry->second.expect(0, "rt", {}, ranks);
  }
  return entry->second;
}

Words example_epochs(const std::string& numbers) {
  return {"--set", "density.snapshots=data/snapshot_00[" + numbers + "].hdf5", "--set",
          "halos.catalogs=data/fof_*00[" + numbers + "].hdf5"};
}

Words seeded_box(const std::string& redshifts) {
  return {"--set", R"(cosmology={"h": 0.68, "omega_m": 0.31, "omega_b": 0.049, "sigma_8": 0.81})",
          "--set", R"(grid={"cells": 8, "box_size": "100 cMpc"})",
          "--set", R"(density={"lpt": {"seed": 1, "redshifts": [)" + redshifts + "]}}",
          "--set", "halos=null",
          "--set", R"(sources={"galaxies": {}})"};
}

std::vector<std::string> matches_in(const std::string& text, const std::string& pattern) {
  const std::regex expression(pattern);
  return {std::sregex_token_iterator(text.begin(), text.end(), expression), {}};
}

void require_same_files(const Path& folder, const Path& other) {
  const auto names_in = [](const Path& place) {
    std::vector<std::string> names;
    for (const Path& file : files_named(place, "[!.]*")) names.push_back(file.filename().string());
    return names;
  };
  const auto names = names_in(other);
  REQUIRE(names.size() > 1);
  REQUIRE(names_in(folder) == names);
  for (const std::string& name : names) {
    if (name == "stage.json" || name == "history.h5") continue;
    CAPTURE(name);
    REQUIRE((contents_of(folder / name) == contents_of(other / name)));
  }
}

void copy_tree(const Path& from, const Path& to) {
  fs::create_directories(to);
  REQUIRE(run({"cp", "-r", (from / ".").string(), to.string()}).status == 0);
}

double mean_ionization_difference(const Path& first_state, const Path& second_state) {
  const auto first = Hdf5Reader(first_state).read<double>("/fields/x_HII");
  const auto second = Hdf5Reader(second_state).read<double>("/fields/x_HII");
  double difference = 0;
  double ionized = 0;
  for (std::size_t cell = 0; cell < first.size(); ++cell) {
    difference += std::abs(first[cell] - second.at(cell)) / static_cast<double>(first.size());
    ionized += first[cell] / static_cast<double>(first.size());
  }
  // Gas that is all neutral or all ionized would agree whatever went wrong.
  REQUIRE(ionized > 0.05);
  REQUIRE(ionized < 0.98);
  return difference;
}

}  // namespace arc::test
