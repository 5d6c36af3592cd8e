// What a start reads, in bytes.

#include <algorithm>
#include <fstream>

#include "small_run.hpp"

namespace arc::test {
namespace {

constexpr double padding_bytes = 2e6;

/// The most that one rank reads, with all that it starts, as the kernel counts it.
double bytes_read(const SmallRun& small, int status, const std::string& what,
                  const Words& options = {}, int ranks = 1) {
  const Words counted{"sh", "-c", R"("$@"; status=$?; cat /proc/$$/io; exit $status)", "sh"};
  const Outcome outcome =
      run(on_ranks(ranks) + counted + small.command(what, options), small.folder());
  CAPTURE(what, outcome.errors);
  REQUIRE(outcome.status == status);
  double most = 0;
  for (const auto& line : matches_in(outcome.output, R"(rchar: \d+)")) {
    most = std::max(most, std::stod(line.substr(7)));
  }
  REQUIRE(most > 0);
  return most;
}

/// Only a checksum reads what follows the end of an HDF5 file.
void pad_snapshots(const SmallRun& small) {
  small.copy_data();
  for (const Path& file : files_named(small.folder() / "data", "snap*")) {
    fs::resize_file(file, fs::file_size(file) + static_cast<std::uintmax_t>(padding_bytes));
  }
}

}  // namespace

TEST_CASE("copied or touched inputs are read once, moved ones never, and a change is seen") {
  const SmallRun small;
  pad_snapshots(small);
  small.expect(0, "run");
  const double usual = bytes_read(small, 0, "run");
  CHECK(usual < padding_bytes);

  const auto shell = [&](const std::string& commands) {
    REQUIRE(run({"sh", "-ec", commands}, small.folder()).status == 0);
  };
  shell("mv data moved; ln -s moved data");
  CHECK(bytes_read(small, 0, "run") < 1.1 * usual);
  for (const char* change : {"chmod go-r moved/*", "rm data; cp -rp moved data",
                             "mv run old; cp -r old run; touch data/*"}) {
    CAPTURE(change);
    shell(change);
    const double first = bytes_read(small, 0, "run");
    CHECK(first > 8 * padding_bytes);
    CHECK(first < 16 * padding_bytes);
    CHECK(bytes_read(small, 0, "run") < 1.1 * usual);
  }
  CHECK(contents_of(small / "rt/stage.json") == contents_of(small.folder() / "old/rt/stage.json"));

  shell(
      "printf x | dd of=data/snapshot_007.hdf5 bs=1 seek=2000000 conv=notrunc;"
      "touch -r data/snapshot_006.hdf5 data/snapshot_007.hdf5");
  CHECK_THAT(small.expect(0, "ingest").errors, ContainsSubstring("1 epoch(s) made and 7 kept"));
}

TEST_CASE("a resume reads no earlier state file") {
  const SmallRun small;
  const Words options{"--set", "grid.cells=32",
                      "--set", "sources={}",
                      "--set", R"(rt.time_step={"control": "fixed", "dt": "100 Myr"})",
                      "--set", "time.outputs=[9.8, 9.7, 9.6, 9.5, 9.4, 9.3, 9.2, 9.1, 9]"};
  small.expect(75, "run", options + Words{"--max-steps", "2"});
  const Words resume = options + Words{"--max-steps", "0"};
  const double early = bytes_read(small, 75, "rt", resume);
  small.expect(75, "rt", options + Words{"--max-steps", "6"});
  const auto state = static_cast<double>(fs::file_size(small / "rt/state_006.h5"));
  CHECK(bytes_read(small, 75, "rt", resume) < early + state / 2);
}

TEST_CASE("the ranks share the checksums of files that are smaller than a block") {
  const SmallRun small;
  pad_snapshots(small);
  const double alone = bytes_read(small, 0, "ingest", {"--output-dir", "alone"});
  CHECK(bytes_read(small, 0, "ingest", {}, 4) < 0.35 * alone);
}

}  // namespace arc::test
