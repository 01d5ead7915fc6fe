#include "gpu/process.hpp"

#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <plumbline/error.hpp>
#include <system_error>
#include <utility>

#if __has_include(<sys/prctl.h>)
#include <sys/prctl.h>
#endif

namespace plumbline::detail::ports {
namespace {

void write_to_parent(int pipe, const void* data, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = write(pipe, static_cast<const char*>(data) + done, size - done);
    if (count < 0 && errno != EINTR) _exit(1);
    done += std::max<ssize_t>(count, 0);
  }
}

[[noreturn]] void be_the_child(int pipe, const std::function<void(const SendMessage&)>& work) {
#ifdef PR_SET_PDEATHSIG
  prctl(PR_SET_PDEATHSIG, SIGKILL);  // an endless shader must not outlive a cancelled job
#endif
  work([pipe](std::string_view message) {
    const std::size_t size = message.size();
    write_to_parent(pipe, &size, sizeof size);
    write_to_parent(pipe, message.data(), size);
  });
  std::fflush(nullptr);  // Vulkan's layers print
  _exit(0);              // the exit handlers are the parent's to run
}

/// The parent's hold on a child, which ends with it.
class ChildProcess {
 public:
  ChildProcess(pid_t id, int pipe, double seconds)
      : id_(id),
        pipe_(pipe),
        milliseconds_(seconds > 0
                          ? static_cast<int>(std::min<double>(std::ceil(seconds * 1000), INT_MAX))
                          : -1) {}
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess() {
    if (id_ != 0) stop();
    close(pipe_);
  }

  /// False if the child ended or fell silent first.
  bool read_exactly(void* data, std::size_t size) {
    for (std::size_t done = 0; done < size;) {
      pollfd readable{pipe_, POLLIN, 0};
      const int ready = poll(&readable, 1, milliseconds_);
      timed_out_ = ready == 0;
      if (timed_out_) return false;
      const ssize_t count =
          ready < 0 ? -1 : read(pipe_, static_cast<char*>(data) + done, size - done);
      if (count == 0 || (count < 0 && errno != EINTR)) return false;
      done += std::max<ssize_t>(count, 0);
    }
    return true;
  }

  /// A child that is already ending keeps its own status.
  ChildEnding stop() {
    const pid_t id = std::exchange(id_, 0);
    int status = 0;
    pid_t ended = waitpid(id, &status, WNOHANG);
    if (ended == 0) {
      kill(id, SIGKILL);
      while ((ended = waitpid(id, &status, 0)) < 0 && errno == EINTR) continue;
    }
    if (timed_out_ || ended < 0) return {timed_out_};  // a program may ignore SIGCHLD
    return {false, WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                                       : "exit status " + std::to_string(WEXITSTATUS(status))};
  }

 private:
  pid_t id_;
  int pipe_;
  int milliseconds_;
  bool timed_out_ = false;
};

[[noreturn]] void cannot_start_child(int number) {
  throw Error("cannot start a process for the device: " + std::generic_category().message(number));
}

}  // namespace

ChildEnding run_in_child(const std::function<void(const SendMessage&)>& work,
                         const std::function<void(std::string_view)>& receive, double seconds) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) cannot_start_child(errno);
  std::fflush(nullptr);  // or the child would print it again
  const pid_t id = fork();
  const int failure = errno;
  if (id <= 0) close(ends[0]);
  if (id == 0) be_the_child(ends[1], work);
  close(ends[1]);
  if (id < 0) cannot_start_child(failure);

  ChildProcess child(id, ends[0], seconds);
  std::string message;
  for (std::size_t size = 0; child.read_exactly(&size, sizeof size);) {
    message.resize(size);
    if (!child.read_exactly(message.data(), size)) break;
    receive(message);
  }
  return child.stop();
}

}  // namespace plumbline::detail::ports
