#include "core/log.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <mutex>

#include "core/log_events.hpp"
#include "core/log_record.hpp"

namespace arc::log {
namespace {

Level current_level = Level::everything;
std::vector<std::string> shown_warnings;

constexpr std::string_view warning_prefix = "warning: ";

void remember_warning(std::string_view line) {
  constexpr std::size_t most = 20;
  static std::mutex mutex;
  if (!line.starts_with(warning_prefix)) return;
  line.remove_prefix(warning_prefix.size());
  const std::lock_guard lock(mutex);
  if (shown_warnings.size() < most && std::ranges::count(shown_warnings, line) == 0) {
    shown_warnings.emplace_back(line);
  }
}

std::string as_event(Level needed, std::string_view line) {
  if (needed == Level::silent) return event("error", line);
  if (needed == Level::everything) return event("info", line);
  if (!line.starts_with(warning_prefix)) return event("notice", line);
  return event("warning", line.substr(warning_prefix.size()));
}

}  // namespace

void set_level(Level level) {
  current_level = level;
}

Level level() {
  return current_level;
}

const std::vector<std::string>& warnings_shown() {
  return shown_warnings;
}

void write(Level needed, const std::string& line) {
  if (current_level < needed) return;
  remember_warning(line);
  if (writes_events()) {
    std::fputs((as_event(needed, line) + "\n").c_str(), stderr);
    return;
  }
  // On a terminal the line replaces any progress bar, which is then drawn again.
  const char* erase = isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "";
  std::fprintf(stderr, "%s%s\n", erase, line.c_str());
}

}  // namespace arc::log
