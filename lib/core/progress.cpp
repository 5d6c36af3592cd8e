#include "core/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

#include "core/log.hpp"
#include "core/log_events.hpp"

namespace arc {
namespace {

constexpr int bar_width = 20;
constexpr double seconds_between_bars = 0.1;
constexpr double seconds_between_lines = 60;
constexpr double share_between_lines = 0.1;

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/// Also under --quiet, since the reader chooses what to show.
void write_progress_event(const std::string& label, double done, const std::string& text) {
  if (log::level() == log::Level::silent) return;
  const auto more = fmt::format(R"(, "stage": {}, "done": {:.4f})", log::json_string(label), done);
  std::fputs((log::event("progress", text, more) + "\n").c_str(), stderr);
}

}  // namespace

Progress::Progress(std::string label, double start)
    : label_(std::move(label)),
      start_(start),
      on_terminal_(isatty(STDERR_FILENO) != 0 && log::level() == log::Level::everything &&
                   !log::writes_events()),
      shown_done_(start) {}

Progress::~Progress() {
  if (on_terminal_) std::fputs("\r\033[K", stderr);
}

void Progress::update(double done, const std::string& state) {
  done = std::clamp(done, 0.0, 1.0);
  const double now = clock_.seconds();
  const bool due =
      on_terminal_ || log::writes_events()
          ? shown_at_ == 0 || now - shown_at_ >= seconds_between_bars
          : now - shown_at_ >= seconds_between_lines || done - shown_done_ >= share_between_lines;
  if (!due) return;
  shown_at_ = now;
  shown_done_ = done;

  std::string text = fmt::format("{:3.0f}%  {}", std::floor(100 * done), state);
  if (done > start_ && done < 1) {
    text += fmt::format("{}{} left", state.empty() ? "" : ", ",
                        format_duration(now * (1 - done) / (done - start_)));
  }
  if (log::writes_events()) return write_progress_event(label_, done, text);
  if (!on_terminal_) return log::info("{}: {}", label_, text);
  const std::string bar(static_cast<std::size_t>(done * bar_width), '#');
  const std::string line = fmt::format("{} [{:.<{}}] {}", label_, bar, bar_width, text);
  std::fprintf(stderr, "\r%s\033[K", line.substr(0, terminal_columns() - 1).c_str());
}

std::string format_duration(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  const auto whole = std::llround(std::min(seconds, 1e12));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  if (whole < 86400) return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
  return fmt::format("{} d {} h", whole / 86400, whole % 86400 / 3600);
}

}  // namespace arc
