#include "stage/digest_memory.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <chrono>
#include <ctime>
#include <fstream>
#include <sstream>
#include <thread>
#include <utility>

namespace arc {
namespace {

constexpr const char* memory_file_name = ".digests";
constexpr std::size_t digest_digits = 16;
/// What a rank reads before the digests so far are kept.
constexpr std::uint64_t batch_bytes_per_rank = std::uint64_t{1} << 30U;

std::string stamp_of(const struct stat& status) {
  return fmt::format("{}:{}:{}.{}:{}.{}", status.st_size, status.st_ino, status.st_mtim.tv_sec,
                     status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

/// Until the file system's clock ticks, a further change could leave a file's stamp as it is. This
/// waits for that, unless reading the file again some day is quicker.
bool stamp_settles(const struct stat& status) {
  constexpr double clock_tick = 0.02;
  constexpr double bytes_read_per_second = 1e8;
  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  const double age = static_cast<double>(now.tv_sec - status.st_ctim.tv_sec) +
                     1e-9 * static_cast<double>(now.tv_nsec - status.st_ctim.tv_nsec);
  const bool whole_seconds = status.st_ctim.tv_nsec == 0;
  const double wait = (whole_seconds ? 2 : clock_tick) - age;
  const double reading = static_cast<double>(status.st_size) / bytes_read_per_second;
  if (wait > std::clamp(reading, 2 * clock_tick, 2.0)) return false;
  std::this_thread::sleep_for(std::chrono::duration<double>(wait));
  return true;
}

}  // namespace

DigestMemory::DigestMemory(const Path& folder, Communicator ranks, Reading reading)
    : folder_(folder), ranks_(std::move(ranks)), reading_(reading) {
  consult(folder);
}

void DigestMemory::consult(const Path& folder) {
  if (folder.empty() || !ranks_.is_root()) return;
  std::ifstream stream((folder / memory_file_name).string());
  for (std::string line; std::getline(stream, line);) {
    // A killed writer may have left part of a line.
    const std::size_t space = line.find(' ');
    if (space == std::string::npos || line.size() != space + 1 + digest_digits) continue;
    by_stamp_[line.substr(0, space)] = line.substr(space + 1);
  }
}

std::vector<FileDigest> DigestMemory::look_up(const std::vector<Path>& files,
                                              const std::vector<FileDigest>& known,
                                              std::vector<std::int64_t>& unread_bytes) {
  // The root looks for everyone, since nodes can see a file's change at different moments.
  std::string answers;
  unread_bytes.assign(files.size(), -1);
  if (ranks_.is_root()) {
    for (const auto& file : known) {
      if (!file.stamp.empty()) by_stamp_.emplace(file.stamp, file.digest);
    }
    for (std::size_t index = 0; index < files.size(); ++index) {
      struct stat status {};
      if (stat(files[index].c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
        answers += "\n\n";
      } else if (const auto found = by_stamp_.find(stamp_of(status)); found != by_stamp_.end()) {
        answers += found->first + "\n" + found->second + "\n";
      } else {
        unread_bytes[index] = status.st_size;
        answers += (stamp_settles(status) ? stamp_of(status) : "") + "\n\n";
      }
    }
  }
  ranks_.broadcast(answers);
  ranks_.reduce(std::span(unread_bytes), Reduction::max);
  std::istringstream lines(answers);
  std::vector<FileDigest> found;
  for (const Path& path : files) {
    FileDigest& file = found.emplace_back(FileDigest{path});
    std::getline(std::getline(lines, file.stamp), file.digest);
  }
  return found;
}

bool DigestMemory::must_read(const std::vector<Path>& files) {
  std::vector<std::int64_t> bytes;
  look_up(files, {}, bytes);
  return std::ranges::any_of(bytes, [](std::int64_t unread) { return unread >= 0; });
}

std::vector<FileDigest> DigestMemory::digests(const std::vector<Path>& files,
                                              const std::vector<FileDigest>& known) {
  std::vector<std::int64_t> bytes;
  std::vector<FileDigest> found = look_up(files, known, bytes);
  for (std::size_t next = 0; next < files.size();) {
    std::vector<FileSpan> spans;
    std::vector<FileDigest*> batch;
    for (std::uint64_t total = 0;
         next < files.size() && total < batch_bytes_per_rank * ranks_.size(); ++next) {
      if (bytes[next] < 0) continue;
      if (reading_ == Reading::never) {
        found[next] = {files[next], unread_digest};
        continue;
      }
      spans.push_back({files[next], static_cast<std::uint64_t>(bytes[next])});
      batch.push_back(&found[next]);
      total += spans.back().bytes;
    }
    if (spans.empty()) break;
    const auto digests = digests_of(spans, ranks_);
    std::vector<FileDigest> learned;
    for (std::size_t index = 0; index < batch.size(); ++index) {
      batch[index]->digest = digests[index];
      learned.push_back(*batch[index]);
    }
    keep(learned);
  }
  return found;
}

void DigestMemory::rename(const Path& from, const Path& to) {
  ranks_.on_root([&] {
    struct stat status {};
    const auto found =
        stat(from.c_str(), &status) == 0 ? by_stamp_.find(stamp_of(status)) : by_stamp_.end();
    fs::rename(from, to);
    if (found != by_stamp_.end() && stat(to.c_str(), &status) == 0) {
      keep({{to, found->second, stamp_of(status)}});
    }
  });
}

void DigestMemory::keep(const std::vector<FileDigest>& files) {
  if (!ranks_.is_root()) return;
  std::string lines;
  for (const FileDigest& file : files) {
    if (file.stamp.empty() || !by_stamp_.emplace(file.stamp, file.digest).second) continue;
    lines += "\n" + file.stamp + " " + file.digest;
  }
  if (folder_.empty() || lines.empty()) return;
  // If this fails, the files are only read again.
  std::ofstream((folder_ / memory_file_name).string(), std::ios::app) << lines;
}

}  // namespace arc
