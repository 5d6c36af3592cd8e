#pragma once

#include <memory>
#include <string>

#include "io/files/path.hpp"
#include "parallel/communicator.hpp"

namespace arc {

class FolderOwner;

/// Keeps other runs from writing a folder. It takes flock, which ends with the process, however
/// that ends. Since flock may hold on one node only, a writer also becomes the FolderOwner.
class FolderLock {
 public:
  enum class Use { write, read };

  /// For writing, this creates the folder. Readers admit one another. Locks of different `role`
  /// do not meet, so that one run can use a folder in two ways. Collective.
  FolderLock(const Path& folder, Use use, const Communicator& ranks = {},
             const std::string& role = "stage");
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  static bool is_being_written(const Path& folder);

 private:
  void acquire(const Path& file, Use use, bool under_launcher);

  int descriptor_ = -1;
  std::unique_ptr<FolderOwner> owner_;
};

}  // namespace arc
