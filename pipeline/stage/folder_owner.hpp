#pragma once

// Who writes a folder, told by a file. Unlike flock, this holds across nodes on any file system.

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "io/files/path.hpp"

namespace arc {

/// Holds the file FOLDER/.ROLE.owner.N, which names this process, and rewrites it every few seconds
/// as a sign of life. To take over from a dead owner, a run creates N + 1, which only one can do.
class FolderOwner {
 public:
  /// Fails if the folder has a living owner. It waits only if that cannot be told at once.
  FolderOwner(const Path& folder, const std::string& role);
  FolderOwner(const FolderOwner&) = delete;
  FolderOwner& operator=(const FolderOwner&) = delete;
  ~FolderOwner();

  /// Fails and waits in the same way, and writes nothing.
  static void require_none(const Path& folder, const std::string& role);
  /// Without waiting, so an owner that has just died on another node still counts.
  static bool seems_owned(const Path& folder, const std::string& role);

 private:
  void beat_until_released();

  Path file_;
  std::string signature_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool is_released_ = false;
  std::thread heart_;
};

/// False for a zombie too.
bool process_is_alive(long process);
std::string host_name();
/// `holder` is such as "process 12 on node3", or empty.
[[noreturn]] void fail_as_locked(const Path& folder, const std::string& holder);

}  // namespace arc
