// A run that gains snapshots must end as one that had them from the start.

#include "small_run.hpp"

namespace arc::test {

TEST_CASE("appended snapshots continue a finished run, bit for bit") {
  // The snapshots are at z = 14.9, 11.9, 9.85, 8.15, 7.40, 6.71, 6.08 and 5.5.
  const auto [numbers, outputs] = GENERATE(table<std::string, std::string>(
      {{"01234", "[9, 8, 7.5]"},  // It ended where the halos' growth lacked a later catalog.
       {"0123", "[9, 8]"}}));     // It went past its last snapshot.
  const Words early_halos{"--set", "sources.halos.min_mass=1e8 Msun"};
  const SmallRun small;
  const SmallRun whole;
  small.expect(0, "run",
               early_halos + example_epochs(numbers) + Words{"--set", "time.outputs=" + outputs});
  const std::string log = small.expect(0, "run", early_halos).errors;
  CHECK_THAT(log, ContainsSubstring("goes back to step") && ContainsSubstring("continuation_") &&
                      ContainsSubstring(std::to_string(numbers.size()) + " kept"));
  CHECK_FALSE(fs::exists(small / "rt.previous"));
  whole.expect(0, "run", early_halos);
  small.require_same_as(whole);
  require_same_files(small / "rt", whole / "rt");
}

TEST_CASE(
    "a finished run keeps its results when its ingest gains an epoch, or a request is refused") {
  const SmallRun small;
  const Words listed{"--set", "time.outputs=[9, 8]", "--set", "reduce.products.damping_wings=true"};
  small.expect(0, "run", example_epochs("01234") + listed);
  const std::string wings = contents_of(small / "reduce/damping_wings.ecsv");
  REQUIRE(!wings.empty());

  const Words longer = example_epochs("012345") + listed;
  small.expect(0, "ingest", longer);
  CHECK_THAT(small.expect(0, "reduce", longer + Words{"--restart"}).errors,
             !ContainsSubstring("--ingest-dir"));
  CHECK(contents_of(small / "reduce/damping_wings.ecsv") == wings);

  small.expect(2, "reduce", longer + Words{"--ingest-dir", "nowhere"});
  CHECK(contents_of(small / "reduce/damping_wings.ecsv") == wings);
  CHECK(fs::exists(small / "reduce/stage.json"));
}

TEST_CASE("snapshots beyond what a stopped run has looked at cost it nothing") {
  const SmallRun small;
  small.expect(75, "run", example_epochs("0123467") + Words{"--max-steps", "2"});
  // One in the steps that it has taken is a true mismatch.
  const SmallRun gapped;
  gapped.expect(75, "run", example_epochs("0124") + Words{"--max-steps", "2"});
  CHECK_THAT(gapped.expect(2, "run").errors, ContainsSubstring("new epoch at z = 8.14"));

  CHECK_THAT(small.expect(0, "run").errors,
             ContainsSubstring("at step 2,") && !ContainsSubstring("goes back"));
  small.require_same_as(unbroken_run());
}

TEST_CASE("halos that first shine near the end make the run go further back") {
  // Before their first catalog, halos grow as that and the next two suggest.
  const auto series = [](const std::string& snapshots) {
    return example_epochs(snapshots) +
           Words{"--set", "halos.catalogs=data/fof_*00[" + snapshots.substr(2) + "].hdf5"};
  };
  const SmallRun small;
  const SmallRun whole;
  small.expect(0, "run", series("1234"));
  CHECK_THAT(small.expect(0, "run", series("12345")).errors,
             ContainsSubstring("resuming") && ContainsSubstring("output 1 of"));
  whole.expect(0, "run", series("12345"));
  small.require_same_as(whole);
}

TEST_CASE("appended redshifts of density.lpt continue a run whose outputs are its epochs") {
  const auto series = [](const std::string& redshifts, const std::string& box) {
    return seeded_box(redshifts) + Words{"--set", "grid.box_size=" + box, "--set", "time={}"};
  };
  const SmallRun small;
  const SmallRun whole;
  small.expect(0, "run", series("12, 11, 10", "100 cMpc"));
  CHECK_THAT(small.expect(0, "run", series("12, 11, 10, 9", "100 cMpc")).errors,
             ContainsSubstring("resuming") && !ContainsSubstring("output 2 of"));
  whole.expect(0, "run", series("12, 11, 10, 9", "100 cMpc"));
  small.require_same_as(whole);

  // In small cells the last epoch sets how the unresolved halos are smoothed, from the first step.
  const Words step{"--output-dir", "fine", "--max-steps", "1"};
  small.expect(75, "run", series("20, 18, 16", "3 cMpc") + step);
  CHECK_THAT(small.expect(2, "run", series("20, 18, 16, 6", "3 cMpc") + step).errors,
             ContainsSubstring("smoothed density"));
}

}  // namespace arc::test
