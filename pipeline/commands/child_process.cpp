#include "commands/child_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <optional>

#include "core/errors.hpp"
#include "io/files/path.hpp"
#include "stage/stop_signals.hpp"

namespace arc {
namespace {

constexpr int cannot_start_status = 127;
constexpr int keeper_wait_ms = 50;

[[noreturn]] void become(const std::vector<char*>& arguments, bool is_launcher, pid_t parent,
                         const sigset_t& usual_mask) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  sigset_t mask = usual_mask;
  if (is_launcher) {
    setpgid(0, 0);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    std::signal(SIGTTOU, SIG_IGN);
    for (const int number : stop_signals) std::signal(number, SIG_DFL);
  } else {
    for (const int number : stop_signals) sigaddset(&mask, number);
  }
  sigprocmask(SIG_SETMASK, &mask, nullptr);
  execvp(arguments[0], arguments.data());
  std::perror(arguments[0]);
  _exit(cannot_start_status);
}

/// Starts a launcher, sends it each signal whose number comes down `line`, and sends back its
/// status. If the line closes this process ends, and with it the launcher.
[[noreturn]] void keep_launcher(const std::vector<char*>& arguments, int line,
                                const sigset_t& usual_mask) {
  setpgid(0, 0);
  const pid_t keeper = getpid();
  const pid_t launcher = fork();
  if (launcher < 0) _exit(1);
  if (launcher == 0) become(arguments, true, keeper, usual_mask);
  int status = 0;
  while (waitpid(launcher, &status, WNOHANG) == 0) {
    pollfd orders{line, POLLIN, 0};
    if (poll(&orders, 1, keeper_wait_ms) <= 0) continue;
    int number = 0;
    if (recv(line, &number, sizeof(number), 0) <= 0) _exit(1);
    kill(launcher, number);
  }
  send(line, &status, sizeof(status), MSG_NOSIGNAL);
  _exit(0);
}

/// A running command. srun answers SIGTERM by killing its tasks, and cannot be made to ignore it.
/// So it is started through an orphaned keeper, where a signal sent down the tree of processes
/// does not find it.
class Child {
 public:
  Child(const std::vector<char*>& arguments, bool is_launcher, const sigset_t& usual_mask) {
    const bool is_srun = is_launcher && Path(arguments[0]).filename() == "srun";
    std::array ends{-1, -1};
    const pid_t parent = getpid();
    if (!is_srun || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) == 0)
      process_ = fork();
    if (process_ < 0) fail("cannot start {}: {}", arguments[0], std::strerror(errno));
    if (process_ == 0) {
      if (!is_srun) become(arguments, is_launcher, parent, usual_mask);
      close(ends[0]);
      if (fork() == 0) keep_launcher(arguments, ends[1], usual_mask);
      _exit(0);
    }
    if (!is_srun) return;
    close(ends[1]);
    line_ = ends[0];
    waitpid(process_, nullptr, 0);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (line_ >= 0) close(line_);
  }

  /// As waitpid gives it, once the command has ended.
  std::optional<int> status() const {
    int status = SIGKILL;  // which is what ends a launcher whose keeper is gone
    const bool runs = line_ < 0 ? waitpid(process_, &status, WNOHANG) == 0
                                : recv(line_, &status, sizeof(status), MSG_DONTWAIT) < 0;
    return runs ? std::nullopt : std::optional(status);
  }

  void signal(int number) const {
    if (line_ < 0) {
      kill(process_, number);
    } else {
      send(line_, &number, sizeof(number), MSG_NOSIGNAL);
    }
  }

 private:
  pid_t process_ = -1;
  int line_ = -1;  ///< to the keeper
};

}  // namespace

ChildOutcome run_child(const std::vector<std::string>& command, bool is_launcher) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const auto& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);

  sigset_t awaited;
  sigset_t usual_mask;
  sigemptyset(&awaited);
  sigaddset(&awaited, SIGCHLD);
  for (const int number : stop_signals) sigaddset(&awaited, number);
  std::signal(SIGCHLD, SIG_DFL);
  sigprocmask(SIG_BLOCK, &awaited, &usual_mask);

  const Child child(arguments, is_launcher, usual_mask);
  std::optional<int> ended;
  bool asked_to_stop = false;
  bool was_terminated = false;
  while (!(ended = child.status())) {
    // Another thread, of OpenMP or MPI, may take the SIGCHLD, and a keeper sends none.
    const timespec longest_wait{0, keeper_wait_ms * 1'000'000L};
    const int number = sigtimedwait(&awaited, nullptr, &longest_wait);
    if (number <= 0 || number == SIGCHLD) continue;
    const bool will_not_wait = is_second_interrupt(number);
    asked_to_stop = true;
    was_terminated = was_terminated || number == SIGTERM || will_not_wait;
    child.signal(!is_launcher ? number : will_not_wait ? SIGTERM : SIGUSR1);
  }
  sigprocmask(SIG_SETMASK, &usual_mask, nullptr);
  const int status = *ended;

  // mpirun exits 1 if the SIGTERM has reached it too.
  if (is_launcher && was_terminated && WIFEXITED(status) && WEXITSTATUS(status) == 1) {
    return {static_cast<int>(ExitStatus::resume_later), true};
  }
  // A launcher, or the ranks that it is just starting, may have had no handler yet.
  if (asked_to_stop && (WIFSIGNALED(status) || WEXITSTATUS(status) > 128)) {
    return {static_cast<int>(ExitStatus::resume_later), true};
  }
  if (WIFSIGNALED(status)) {
    fail("{} was ended by a signal ({}); run again to resume from the last checkpoint", command[0],
         strsignal(WTERMSIG(status)));
  }
  if (WEXITSTATUS(status) == cannot_start_status) {
    fail("cannot start {}; check the installation, or name another --launcher", command[0]);
  }
  return {WEXITSTATUS(status), asked_to_stop};
}

}  // namespace arc
