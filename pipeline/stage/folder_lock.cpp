#include "stage/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <thread>

#include "core/errors.hpp"
#include "core/stopwatch.hpp"
#include "io/files/durable_file.hpp"
#include "stage/folder_owner.hpp"

namespace arc {
namespace {

/// A killed process takes a moment to let go, and ranks outlive a killed mpirun by some seconds.
constexpr double seconds_to_wait_for_lock = 0.5;
constexpr double seconds_to_wait_for_dying_holder = 30;

Path lock_file(const Path& folder, const std::string& role) {
  return folder / ("." + role + ".lock");
}

/// What the last writer left in the lock file.
struct LockHolder {
  std::string host;
  long process = 0;
  long launcher = 0;  ///< 0 without one

  explicit LockHolder(const Path& file) {
    std::ifstream(file.string()) >> host >> process >> launcher;
  }
  bool is_dying() const {
    return host == host_name() &&
           (!process_is_alive(process) || (launcher != 0 && !process_is_alive(launcher)));
  }
};

void sign_lock(int descriptor, const std::string& signature) {
  // The signature only improves a message, so a full disk may cut it short.
  [[maybe_unused]] const bool signed_whole =
      ftruncate(descriptor, 0) == 0 &&
      pwrite(descriptor, signature.data(), signature.size(), 0) > 0;
}

}  // namespace

FolderLock::FolderLock(const Path& folder, Use use, const Communicator& ranks,
                       const std::string& role) {
  try {
    ranks.on_root([&] {
      acquire(lock_file(folder, role), use, ranks.size() > 1);
      if (use == Use::read) return FolderOwner::require_none(folder, role);
      owner_ = std::make_unique<FolderOwner>(folder, role);
    });
  } catch (...) {
    if (descriptor_ >= 0) close(descriptor_);
    throw;
  }
}

FolderLock::~FolderLock() {
  owner_.reset();
  if (descriptor_ < 0) return;
  sign_lock(descriptor_, "");
  close(descriptor_);
}

void FolderLock::acquire(const Path& file, Use use, bool under_launcher) {
  const Path folder = file.parent_path();
  const bool writes = use == Use::write;
  if (writes) create_folder(folder);
  descriptor_ = open(file.c_str(), O_CLOEXEC | (writes ? O_RDWR | O_CREAT : O_RDONLY), 0666);
  if (!writes && descriptor_ < 0) return;
  if (writes && (descriptor_ < 0 || access(folder.c_str(), W_OK) != 0)) {
    fail("{}: cannot write in this folder: {}; check the permissions, or choose another folder",
         folder.string(), std::strerror(errno));
  }
  for (const Stopwatch waited; flock(descriptor_, LOCK_NB | (writes ? LOCK_EX : LOCK_SH)) != 0;) {
    if (errno != EWOULDBLOCK) return;  // Without flock, the owner's file has to do.
    const LockHolder holder(file);
    if (waited.seconds() >
        (holder.is_dying() ? seconds_to_wait_for_dying_holder : seconds_to_wait_for_lock)) {
      fail_as_locked(folder, holder.process != 0
                                 ? fmt::format("process {} on {}", holder.process, holder.host)
                                 : "");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  if (writes) {
    sign_lock(descriptor_,
              fmt::format("{} {} {}\n", host_name(), getpid(), under_launcher ? getppid() : 0));
  }
}

bool FolderLock::is_being_written(const Path& folder) {
  if (FolderOwner::seems_owned(folder, "stage")) return true;
  const int descriptor = open(lock_file(folder, "stage").c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool held = flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  close(descriptor);
  return held;
}

}  // namespace arc
