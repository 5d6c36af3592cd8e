#include "core/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <optional>

#include "core/errors.hpp"

namespace arc {
namespace {

/// The number on the first line of a kernel file that starts with `label`.
std::optional<double> kernel_figure(const std::string& file, const std::string& label = "") {
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line);) {
    if (!line.starts_with(label)) continue;
    const char* start = line.c_str() + label.size();
    char* end = nullptr;
    const double figure = std::strtod(start, &end);
    return end != start ? std::optional(figure) : std::nullopt;
  }
  return std::nullopt;
}

struct ControlGroupFiles {
  const char* mount;
  const char* limit;
  const char* held;  ///< the line of memory.stat that counts what the kernel cannot reclaim
};

/// The least that a group or any of its ancestors leaves.
double left_by_groups(const std::string& root, const ControlGroupFiles& files, std::string group) {
  double least = std::numeric_limits<double>::infinity();
  for (;; group.erase(group.rfind('/'))) {
    const std::string folder = fmt::format("{}{}{}/", root, files.mount, group);
    if (const auto limit = kernel_figure(folder + files.limit)) {
      least =
          std::min(least, *limit - kernel_figure(folder + "memory.stat", files.held).value_or(0));
    }
    if (group.find('/') == std::string::npos) return least;
  }
}

}  // namespace

double memory_at_hand(const std::string& root) {
  constexpr ControlGroupFiles version_1{"/sys/fs/cgroup/memory", "memory.limit_in_bytes",
                                        "total_rss "};
  constexpr ControlGroupFiles version_2{"/sys/fs/cgroup", "memory.max", "anon "};

  const auto kibibytes = kernel_figure(root + "/proc/meminfo", "MemAvailable:");
  double least = kibibytes ? 1024 * *kibibytes
                           : static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (line.starts_with("0::")) {
      least = std::min(least, left_by_groups(root, version_2, line.substr(3)));
    } else if (const auto at = line.find(":memory:"); at != std::string::npos) {
      least = std::min(least, left_by_groups(root, version_1, line.substr(at + 8)));
    }
  }
  return std::max(least, 0.0);
}

void require_memory(double bytes, const std::string& work) {
  if (const double at_hand = memory_at_hand(); bytes > at_hand) {
    reject(
        "{} needs {} of memory on this node, but {} is at hand; lower grid.cells, or spread the "
        "run over more nodes",
        work, format_bytes(bytes), format_bytes(at_hand));
  }
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

std::string format_bytes(double bytes) {
  constexpr std::array names{"B", "KiB", "MiB", "GiB", "TiB", "PiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < names.size(); ++unit) bytes /= 1024;
  return fmt::format("{:.{}f} {}", bytes, unit > 0 && bytes < 100 ? 1 : 0, names[unit]);
}

}  // namespace arc
