// arc-rt, linked against the stand-in, as a user runs it.

#include "support/program.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "solver_support/memory_run.hpp"
#include "support/catch.hpp"

namespace arc::test {
namespace {

class SphereRun {
 public:
  SphereRun() {
    folder_.write("m.json", R"({
      "grid": {"cells": 8, "box_size": "6.6 kpc", "boundary": "open"},
      "density": {"uniform": "1e-3 cm^-3"},
      "gas": {"helium_mass_fraction": 0, "temperature": "1e4 K", "isothermal": true},
      "sources": {"spectrum": {"lines": [{"energy": "13.6 eV", "photon_fraction": 1}]},
                  "points": [{"position": [0.4, 0.5, 0.6], "rate": "5e48 /s"}]},
      "time": {"outputs": ["2 Myr"]}})");
    REQUIRE(run({program("arc-ingest"), "m.json"}, folder_.path()).status == 0);
  }

  /// `pretence` sets the stand-in's environment variables.
  Outcome transfer(int ranks, const std::string& backend, const Words& pretence = {}) const {
    const Path stand_in = binary_dir() / "tests/bin/arc-rt-stand-in";
    const Words options{"m.json", "--restart", "--threads", "1", "--backend", backend};
    return run(Words{"env", "ARC_STAND_IN_COUNTS=1"} + pretence + on_ranks(ranks) +
                   Words{stand_in.string()} + options,
               folder_.path());
  }

  std::vector<float> ionized_fraction() const {
    return Hdf5Reader(folder_ / "run/rt/state_000.h5").read<float>("/fields/x_HII");
  }

 private:
  ScratchDir folder_;
};

/// The ranks that ended without launching a kernel.
std::size_t idle_devices(const Outcome& outcome) {
  return count_of("\n" + outcome.errors, "\n0 launches");
}

}  // namespace

TEST_CASE("arc-rt writes the CPU's state from one device and from two", "[.][program]") {
  const SphereRun sphere;
  REQUIRE(sphere.transfer(1, "cpu").status == 0);
  const std::vector<float> expected = sphere.ionized_fraction();
  REQUIRE(mean_of(expected) > 0.01);
  for (const int ranks : {1, 2}) {
    const Outcome outcome = sphere.transfer(ranks, "auto", {"ARC_STAND_IN_DEVICES=2"});
    CAPTURE(ranks, outcome.errors);
    REQUIRE(outcome.status == 0);
    CHECK(count_of(outcome.errors, "WalkWave<1>") == static_cast<std::size_t>(ranks));
    CHECK(mean_difference(sphere.ionized_fraction(), expected) <=
          (ranks == 1 ? 0 : 1e-6 * mean_of(expected)));
  }
}

TEST_CASE("If one rank has no GPU, auto puts all on the CPU and says so", "[.][program]") {
  const SphereRun sphere;
  const Outcome automatic = sphere.transfer(2, "auto", {"ARC_STAND_IN_DEVICES=1,0"});
  CAPTURE(automatic.errors);
  CHECK(automatic.status == 0);
  CHECK(count_of(automatic.errors, "1 of the 2 ranks can use no GPU") == 1);
  CHECK_THAT(automatic.errors, ContainsSubstring("on rank 1, no CUDA-capable device"));
  CHECK(idle_devices(automatic) == 2);

  const Outcome insisted = sphere.transfer(2, "cuda", {"ARC_STAND_IN_DEVICES=1,0"});
  CHECK(insisted.status == 2);
  CHECK_THAT(insisted.errors, ContainsSubstring("no GPU can be used"));
}

TEST_CASE("Two ranks are refused a GPU that has room for only one", "[.][program]") {
  const SphereRun sphere;
  // A rank needs about 1 GB, nearly all of it for rays.
  const std::string memory = "ARC_STAND_IN_MEMORY=1500000000";
  const Outcome shared = sphere.transfer(2, "cuda", {memory, "ARC_STAND_IN_DEVICES=1"});
  CHECK(shared.status == 2);
  CHECK_THAT(shared.errors, ContainsSubstring("the 2 ranks that share it need"));
  CHECK(sphere.transfer(2, "cuda", {memory, "ARC_STAND_IN_DEVICES=2"}).status == 0);

  const Outcome alone = sphere.transfer(1, "cuda", {"ARC_STAND_IN_MEMORY=100000000"});
  CHECK(alone.status == 2);
  CHECK_THAT(alone.errors, ContainsSubstring("this rank's part of the grid needs"));
}

TEST_CASE("A GPU that is older than the build is not used", "[.][program]") {
  const Outcome outcome = SphereRun().transfer(1, "cuda", {"ARC_STAND_IN_CAPABILITY=35"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, ContainsSubstring("compute capability 35"));
}

}  // namespace arc::test
