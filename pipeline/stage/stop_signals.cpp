#include "stage/stop_signals.hpp"

#include <unistd.h>

#include <atomic>
#include <ctime>
#include <string_view>

#include "core/errors.hpp"

namespace arc {
namespace {

std::atomic<int> latest_signal{0};

void exit_on_signal(int /*number*/) {
  constexpr std::string_view message = "stopped by a signal; run the same command again\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(static_cast<int>(ExitStatus::resume_later));
}

void note_signal(int number) {
  if (is_second_interrupt(number)) exit_on_signal(number);
  latest_signal = number;
}

}  // namespace

bool is_second_interrupt(int number) {
  static std::atomic<std::int64_t> first_ms{0};
  if (number != SIGINT) return false;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  // One Ctrl-C comes twice: from the terminal, and from arc-pipeline.
  std::int64_t earlier = 0;
  return !first_ms.compare_exchange_strong(earlier, now_ms) && now_ms - earlier > 1000;
}

void handle_stop_signals(OnStopSignal response) {
  struct sigaction action {};
  action.sa_handler = response == OnStopSignal::take_note ? note_signal : exit_on_signal;
  action.sa_flags = SA_RESTART;
  sigset_t handled;
  sigemptyset(&handled);
  for (const int number : stop_signals) {
    sigaction(number, &action, nullptr);
    sigaddset(&handled, number);
  }
  // arc-pipeline starts a stage with these blocked, so that none arrives before its handler.
  sigprocmask(SIG_UNBLOCK, &handled, nullptr);
  std::signal(SIGXFSZ, SIG_IGN);
}

int stop_signal() {
  return latest_signal;
}

}  // namespace arc
