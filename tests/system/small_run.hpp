#pragma once

#include <boost/filesystem/operations.hpp>
#include <string>

#include "stage/folder_files.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"

namespace arc::test {

/// The example on a coarse grid, with bursts and a background, in a folder of its own.
class SmallRun {
 public:
  SmallRun();

  const Path& folder() const { return scratch_.path(); }
  /// A path under the run's output folder.
  Path operator/(const std::string& name) const { return scratch_ / "run" / name; }

  /// The command line of "ingest", "rt", "reduce", or of arc-pipeline's "run", "status", ...
  Words command(const std::string& what, const Words& options = {}, int ranks = 1) const;
  /// Runs it, and requires that exit status.
  Outcome expect(int status, const std::string& what, const Words& options = {},
                 int ranks = 1) const;

  /// Copies an ingest that is made only once.
  void add_ingest() const;

  /// Makes data/ a copy, which a test may change.
  void copy_data() const;

  std::vector<Path> checkpoints() const;
  /// Requires that every state and every number of the history has the same bits.
  void require_same_as(const SmallRun& other) const;
  /// The mean |difference| in x_HII at the last output.
  double distance_from(const SmallRun& other) const;

 private:
  ScratchDir scratch_;
};

/// A complete run of arc-rt that nothing interrupted, made once.
const SmallRun& unbroken_run(int ranks = 1);

/// The options that choose among the example's snapshots and catalogs by digit, such as "245".
Words example_epochs(const std::string& numbers);
/// The options for galaxies in a density.lpt at these redshifts, such as "12, 8".
Words seeded_box(const std::string& redshifts);

/// Each part of a text that matches a regular expression.
std::vector<std::string> matches_in(const std::string& text, const std::string& pattern);

/// Requires the same names and bytes, apart from hidden files and those that hold timings.
void require_same_files(const Path& folder, const Path& other);

/// `to` gets the contents of `from`. Boost 1.74 cannot copy between file systems.
void copy_tree(const Path& from, const Path& to);

double mean_ionization_difference(const Path& first_state, const Path& second_state);

}  // namespace arc::test
