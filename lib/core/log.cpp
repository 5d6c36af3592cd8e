#include "core/log.hpp"

#include <unistd.h>

#include <cstdio>

namespace arc::log {
namespace {

Level current_level = Level::everything;

}  // namespace

void set_level(Level level) {
  current_level = level;
}

Level level() {
  return current_level;
}

void write(Level needed, const std::string& line) {
  if (current_level < needed) return;
  // On a terminal the line replaces any progress bar, which is then drawn again.
  const char* erase = isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "";
  std::fprintf(stderr, "%s%s\n", erase, line.c_str());
}

}  // namespace arc::log
