#pragma once

#include <map>
#include <string>
#include <vector>

#include "stage/digest.hpp"

namespace arc {

enum class Reading {
  as_needed,
  never  ///< a file that would have to be read gets `unread_digest`
};
inline constexpr const char* unread_digest = "unread";

/// Gives the digests of files, and reads each only once for as long as its stamp stays. What it
/// learns is kept in FOLDER/.digests, if that can be written. Every call is collective.
class DigestMemory {
 public:
  /// With an empty `folder` nothing is kept.
  explicit DigestMemory(const Path& folder, Communicator ranks = {},
                        Reading reading = Reading::as_needed);

  /// Adds what another folder remembers, and never writes there.
  void consult(const Path& folder);

  /// The `known` are digests from a record.
  std::vector<FileDigest> digests(const std::vector<Path>& files,
                                  const std::vector<FileDigest>& known = {});
  /// Whether `digests` would have to read.
  bool must_read(const std::vector<Path>& files);

  /// Remembers digests that were found elsewhere.
  void keep(const std::vector<FileDigest>& files);

  /// Renames a file in a folder that this run has locked, and keeps its digest.
  void rename(const Path& from, const Path& to);

 private:
  /// Gives the digests that are remembered, and the size of each file that is there without one.
  std::vector<FileDigest> look_up(const std::vector<Path>& files,
                                  const std::vector<FileDigest>& known,
                                  std::vector<std::int64_t>& unread_bytes);

  Path folder_;
  Communicator ranks_;
  Reading reading_;
  std::map<std::string, std::string> by_stamp_;  ///< on the root
};

}  // namespace arc
