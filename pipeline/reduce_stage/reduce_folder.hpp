#pragma once

#include <set>
#include <string>
#include <vector>

#include "stage/digest_memory.hpp"
#include "stage/stage.hpp"

namespace arc {

/// The files of reduce/, from a stage's start to its end over any number of runs. Names count from
/// that folder. Every call that is not const is collective.
class ReduceFolder {
 public:
  explicit ReduceFolder(const StageContext& context);

  /// Removes stage.json, the tables and the report. Results that may be of use again stay, unless
  /// it is a `restart`. The root alone calls it, before anything is written.
  void clear(bool restart);

  const Path& path() const { return path_; }
  const Communicator& ranks() const { return ranks_; }
  /// A file that stays when the stage is complete, but is no result.
  static std::string kept_name(const std::string& name) { return ".kept/" + name; }
  /// A file that does not.
  static std::string work_name(const std::string& name) { return kept_name("work/" + name); }

  /// The path of a result that is about to be written.
  Path new_file(const std::string& name);
  /// Counts a file that is there already among the results.
  void adopt(const std::string& name) { wanted_.insert(name); }
  /// Empty for a missing file.
  std::vector<std::string> digests(const std::vector<std::string>& names);
  /// Of files in another stage's folder, from what that stage remembers or has `recorded`.
  std::vector<FileDigest> digests_in(const Path& folder, const std::vector<Path>& files,
                                     const std::vector<FileDigest>& recorded);

  /// Removes the work files, and all that earlier runs wrote and this one has no use for. Returns
  /// the results, on the root. `more` are results that the root wrote at the top of the folder.
  std::vector<Path> finish(const std::vector<Path>& more);

 private:
  Path list_file() const { return path_ / kept_name("files"); }
  /// All files that ARC may have written here.
  std::set<std::string> listed() const;
  void write_list(const std::set<std::string>& names) const;

  Path path_;
  Communicator ranks_;
  DigestMemory memory_;
  std::vector<FileDigest> known_;  ///< from the last stage.json
  std::set<std::string> wanted_;
};

}  // namespace arc
