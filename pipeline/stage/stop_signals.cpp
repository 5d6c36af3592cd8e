#include "stage/stop_signals.hpp"

#include <unistd.h>

#include <atomic>
#include <string_view>

#include "core/errors.hpp"

namespace arc {
namespace {

std::atomic<int> latest_signal{0};

void note_signal(int number) {
  latest_signal = number;
}

void exit_on_signal(int /*number*/) {
  constexpr std::string_view message = "stopped by a signal; run the same command again\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(static_cast<int>(ExitStatus::resume_later));
}

}  // namespace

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
