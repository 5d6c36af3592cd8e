#include "stage/folder_owner.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <fstream>
#include <iterator>
#include <sstream>
#include <utility>
#include <vector>

#include "core/errors.hpp"
#include "core/log.hpp"
#include "core/stopwatch.hpp"
#include "stage/folder_files.hpp"

namespace arc {
namespace {

constexpr std::chrono::seconds between_beats{2};
/// An owner that is silent for this long is dead.
constexpr double seconds_of_silence = 30;
/// A killed process takes a moment to end.
constexpr double seconds_to_end = 0.5;

std::string variable_or(const char* name, const char* otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : otherwise;
}

/// In clock ticks since boot. It tells a process from a later one with the same number.
std::string start_of_process(long process) {
  std::string status;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), status);
  std::istringstream fields(status.substr(status.rfind(')') + 1));
  std::string field = "-";
  for (int number = 3; number <= 22; ++number) fields >> field;
  return field;
}

struct OwnerIdentity {
  std::string host;
  long process = 0;
  std::string start;
  std::string process_table;  ///< the kernel's boot and the namespace in which `process` counts
  std::string job;            ///< Slurm's cluster and job, or "-"
  long attempt = 0;           ///< how often that job was requeued
  ino_t folder = 0;           ///< its inode, which a copy does not share

  static OwnerIdentity own(const Path& folder) {
    struct stat status {};
    stat(folder.c_str(), &status);
    std::string boot = "-";
    std::ifstream("/proc/sys/kernel/random/boot_id") >> boot;
    boost::system::error_code ignored;
    const std::string job = variable_or("SLURM_JOB_ID", "");
    return {host_name(),
            getpid(),
            start_of_process(getpid()),
            boot + "/" + fs::read_symlink("/proc/self/ns/pid", ignored).string(),
            job.empty() ? "-" : variable_or("SLURM_CLUSTER_NAME", "slurm") + "/" + job,
            std::strtol(variable_or("SLURM_RESTART_COUNT", "0").c_str(), nullptr, 10),
            status.st_ino};
  }
  static OwnerIdentity from(const std::string& text) {
    OwnerIdentity owner;
    std::istringstream(text) >> owner.host >> owner.process >> owner.start >> owner.process_table >>
        owner.job >> owner.attempt >> owner.folder;
    return owner;
  }
  std::string signature() const {
    return fmt::format("{} {} {} {} {} {} {} ", host, process, start, process_table, job, attempt,
                       folder);
  }
  std::string in_words() const {
    if (process == 0) return "";
    return fmt::format("process {} on {}{}", process, host, job == "-" ? "" : ", job " + job);
  }
};

enum class Life { alive, dead, unknown };

Life life_of(const OwnerIdentity& owner, const Path& folder) {
  const OwnerIdentity own = OwnerIdentity::own(folder);
  if (owner.host == own.host && owner.process_table == own.process_table) {
    if (owner.folder != own.folder) return Life::dead;
    const bool is_alive =
        process_is_alive(owner.process) && start_of_process(owner.process) == owner.start;
    if (is_alive) return Life::alive;
    // /proc may hide another user's processes.
    const bool is_hidden = kill(static_cast<pid_t>(owner.process), 0) != 0 && errno == EPERM;
    return is_hidden ? Life::unknown : Life::dead;
  }
  // Slurm starts a job again only once its last attempt has ended.
  const bool is_requeued = own.job != "-" && owner.job == own.job && owner.attempt < own.attempt;
  return is_requeued ? Life::dead : Life::unknown;
}

Path owner_file(const Path& folder, const std::string& role, long number) {
  return folder / fmt::format(".{}.owner.{}", role, number);
}

/// Rising. The last is the owner's.
std::vector<long> owner_numbers(const Path& folder, const std::string& role) {
  std::vector<long> numbers;
  for (const Path& file : files_named(folder, "." + role + ".owner.[0-9]*")) {
    const long number = std::strtol(file.extension().c_str() + 1, nullptr, 10);
    if (file == owner_file(folder, role, number)) numbers.push_back(number);
  }
  std::ranges::sort(numbers);
  return numbers;
}

/// Empty if there is no such file. Opening it anew gets past the caches of a network file system.
std::string owner_text(const Path& file) {
  std::ifstream stream(file.string());
  return {std::istreambuf_iterator<char>(stream), {}};
}

/// A file that is gone has been silent for ever.
double seconds_silent(const Path& file, std::time_t now) {
  struct stat status {};
  return stat(file.c_str(), &status) == 0 ? std::difftime(now, status.st_mtime) : 1e30;
}

/// Returns the number of the last owner, once that is known to be dead or gone, or else -1.
long outlive_owner(const Path& folder, const std::string& role) {
  const auto numbers = owner_numbers(folder, role);
  if (numbers.empty()) return -1;
  const Path file = owner_file(folder, role, numbers.back());
  const std::string first = owner_text(file);
  const OwnerIdentity owner = OwnerIdentity::from(first);
  // Nodes' clocks may differ, so a file that merely looks old is still watched for a beat or two.
  constexpr double least_watch = 2.5 * between_beats.count();
  bool has_said = false;
  for (const Stopwatch watched;; std::this_thread::sleep_for(std::chrono::milliseconds(50))) {
    const Life life = life_of(owner, folder);
    if (life == Life::dead || !fs::exists(file)) break;
    if (life == Life::alive) {
      if (watched.seconds() > seconds_to_end) fail_as_locked(folder, owner.in_words());
      continue;
    }
    if (const std::string text = owner_text(file); !text.empty() && text != first) {
      fail_as_locked(folder, OwnerIdentity::from(text).in_words());
    }
    const double silence = std::max(watched.seconds(), seconds_silent(file, std::time(nullptr)));
    if (watched.seconds() > least_watch && silence > seconds_of_silence) break;
    if (!std::exchange(has_said, true)) {
      log::info("{}: waiting up to {:g} s to see whether its last user ({}) is still there",
                folder.string(), seconds_of_silence, owner.in_words());
    }
  }
  return numbers.back();
}

/// Over what is there, so that a reader never finds the file empty.
void write_beat(int descriptor, const std::string& signature, std::uint64_t beat) {
  const std::string text = fmt::format("{}{:012}\n", signature, beat);
  [[maybe_unused]] const auto written = pwrite(descriptor, text.data(), text.size(), 0);
  close(descriptor);
}

}  // namespace

FolderOwner::FolderOwner(const Path& folder, const std::string& role)
    : signature_(OwnerIdentity::own(folder).signature()) {
  while (file_.empty()) {
    const long number = outlive_owner(folder, role) + 1;
    const Path file = owner_file(folder, role, number);
    const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno == EEXIST) continue;
    if (descriptor < 0) {
      fail("{}: cannot write in this folder: {}; check the free space and permissions",
           folder.string(), std::strerror(errno));
    }
    write_beat(descriptor, signature_, 0);
    const auto numbers = owner_numbers(folder, role);
    if (!numbers.empty() && numbers.back() > number) {
      unlink(file.c_str());
      continue;
    }
    for (const long earlier : numbers) {
      if (earlier < number) unlink(owner_file(folder, role, earlier).c_str());
    }
    file_ = fs::absolute(file);
  }
  // The thread inherits this mask, and so leaves all signals to the others.
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual);
  heart_ = std::thread([this] { beat_until_released(); });
  pthread_sigmask(SIG_SETMASK, &usual, nullptr);
}

FolderOwner::~FolderOwner() {
  {
    const std::scoped_lock lock(mutex_);
    is_released_ = true;
  }
  wake_.notify_one();
  heart_.join();
  if (signature_.starts_with(owner_text(file_).substr(0, signature_.size()))) unlink(file_.c_str());
}

void FolderOwner::beat_until_released() {
  std::unique_lock lock(mutex_);
  for (std::uint64_t beat = 1; !wake_.wait_for(lock, between_beats, [&] { return is_released_; });
       ++beat) {
    // A full disk may have cut the signature short.
    const bool is_own = signature_.starts_with(owner_text(file_).substr(0, signature_.size()));
    const int descriptor = is_own ? open(file_.c_str(), O_WRONLY | O_CLOEXEC) : -1;
    if (descriptor >= 0) {
      write_beat(descriptor, signature_, beat);
    } else if (!is_own || errno == ENOENT) {
      fmt::print(stderr,
                 "error: {} is gone: the folder was removed, or another run took it over while "
                 "this one stood still. This run ends, so as not to write there too\n",
                 file_.string());
      _exit(static_cast<int>(ExitStatus::failure));
    }
  }
}

void FolderOwner::require_none(const Path& folder, const std::string& role) {
  outlive_owner(folder, role);
}

bool FolderOwner::seems_owned(const Path& folder, const std::string& role) {
  const auto numbers = owner_numbers(folder, role);
  if (numbers.empty()) return false;
  const Path file = owner_file(folder, role, numbers.back());
  const Life life = life_of(OwnerIdentity::from(owner_text(file)), folder);
  return life == Life::unknown ? seconds_silent(file, std::time(nullptr)) <= seconds_of_silence
                               : life == Life::alive;
}

bool process_is_alive(long process) {
  std::string status;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), status);
  return !status.empty() && status.find(") Z ") == std::string::npos;
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

void fail_as_locked(const Path& folder, const std::string& holder) {
  fail("{}: locked, because another run is using it{}; wait for it, or choose another folder",
       folder.string(), holder.empty() ? "" : " (" + holder + ")");
}

}  // namespace arc
