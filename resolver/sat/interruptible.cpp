#include "resolver/sat/interruptible.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <farsolve/error.hpp>
#include <memory>
#include <system_error>

namespace farsolve::sat {
namespace {

[[noreturn]] void failToStart() {
  throw EnvironmentError("cannot start the solver under a time limit: " + std::generic_category().message(errno));
}

// The embedding program may handle or block the signal, and the child inherits that.
void dieAfter(std::chrono::microseconds time) {
  sigset_t alarm;
  sigemptyset(&alarm);
  sigaddset(&alarm, SIGALRM);
  pthread_sigmask(SIG_UNBLOCK, &alarm, nullptr);
  std::signal(SIGALRM, SIG_DFL);
  const auto micros = std::max<std::int64_t>(time.count(), 1);
  const itimerval timer{{}, {micros / 1'000'000, micros % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
}

}  // namespace

void runInterruptibly(const Deadline& deadline, std::span<std::uint8_t> result,
                      const std::function<void(std::span<std::uint8_t>)>& work) {
  if (!deadline.limited()) return work(result);
  deadline.check();

  const std::size_t size = result.size() + 1;  // the last byte says that the work was finished
  void* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) failToStart();
  const auto unmap = [size](void* mapping) { munmap(mapping, size); };
  const std::unique_ptr<void, decltype(unmap)> mapping(memory, unmap);
  const std::span shared(static_cast<std::uint8_t*>(memory), size);

  const pid_t child = fork();
  if (child < 0) failToStart();
  if (child == 0) {
    [&]() noexcept {
      dieAfter(std::chrono::ceil<std::chrono::microseconds>(deadline.left()));
      work(shared.first(result.size()));
      shared.back() = 1;
      _exit(0);
    }();
  }
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  if (shared.back() == 0) {
    deadline.check();
    throw EnvironmentError("the solver's process ended early; memory may have run out");
  }
  std::ranges::copy(shared.first(result.size()), result.begin());
}

}  // namespace farsolve::sat
