#include "resolver/model/parallel.hpp"

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace farsolve {
namespace {

/// Threads that each call one function, and that are joined when this object goes.
class Workers {
 public:
  explicit Workers(std::function<void()> run) : run_(std::move(run)) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  ~Workers() {
    for (const pthread_t thread : threads_) pthread_join(thread, nullptr);
  }

  /// Fewer may start, if the system has no room for them.
  void start(std::size_t count) {
    threads_.reserve(count);
    // Linux often queues a new thread behind its maker, and moves it milliseconds later, when short work is over. So
    // each starts on some other core, and is then free to go anywhere.
    cpu_set_t all;
    CPU_ZERO(&all);
    const int own = sched_getcpu();
    const bool hasOthers = own >= 0 && sched_getaffinity(0, sizeof all, &all) == 0 && CPU_COUNT(&all) > 1;
    cpu_set_t others = all;
    if (hasOthers) CPU_CLR(own, &others);
    while (threads_.size() < count) {
      if (hasOthers && startOne(&others)) {
        pthread_setaffinity_np(threads_.back(), sizeof all, &all);
      } else if (!startOne(nullptr)) {
        return;
      }
    }
  }

 private:
  bool startOne(const cpu_set_t* cores) {
    const auto enter = [](void* self) -> void* { return static_cast<Workers*>(self)->run_(), nullptr; };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (cores != nullptr) pthread_attr_setaffinity_np(&attributes, sizeof *cores, cores);
    pthread_t thread{};
    const bool hasStarted = pthread_create(&thread, &attributes, enter, this) == 0;
    pthread_attr_destroy(&attributes);
    if (hasStarted) threads_.push_back(thread);
    return hasStarted;
  }

  std::function<void()> run_;
  std::vector<pthread_t> threads_;
};

}  // namespace

std::size_t threadCount(std::size_t jobs) {
  cpu_set_t cores;
  if (jobs == 0 && sched_getaffinity(0, sizeof cores, &cores) == 0) jobs = static_cast<std::size_t>(CPU_COUNT(&cores));
  if (jobs == 0) jobs = std::thread::hardware_concurrency();
  // A thread's stack and heap take 72 MiB of address space before it has done anything. Most of a cap is left for work.
  constexpr rlim_t roomOfThread = rlim_t{256} << 20U;
  rlimit cap{};
  if (jobs > 1 && getrlimit(RLIMIT_AS, &cap) == 0) jobs = std::min<rlim_t>(jobs, cap.rlim_cur / roomOfThread);
  return std::max<std::size_t>(jobs, 1);
}

void forEachInParallel(std::size_t count, std::size_t jobs, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto run = [&] {
    try {
      for (std::size_t index = next++; index < count && !failed; index = next++) work(index);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  if (const std::size_t wanted = count > 1 ? std::min(count, threadCount(jobs)) : 1; wanted == 1) {
    run();
  } else {
    Workers workers(run);
    workers.start(wanted - 1);
    run();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace farsolve
