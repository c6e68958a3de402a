#pragma once

#include <algorithm>
#include <chrono>
#include <exception>
#include <farsolve/verdict.hpp>

namespace farsolve::sat {

/// Thrown through the search when its deadline passes; it becomes the verdict "unknown".
struct OutOfTime : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "time ran out"; }
};

Unknown outOfTimeAfter(double seconds);

class Deadline {
 public:
  using Clock = std::chrono::steady_clock;

  /// Zero seconds is no limit.
  explicit Deadline(double seconds = 0) : limited_(seconds > 0) {
    constexpr double year = 3.2e7;
    const std::chrono::duration<double> span(std::min(seconds, year));
    if (limited_) end_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(span);
  }

  [[nodiscard]] bool limited() const { return limited_; }
  [[nodiscard]] bool passed() const { return limited_ && Clock::now() >= end_; }
  [[nodiscard]] Clock::duration left() const { return end_ - Clock::now(); }

  void check() const {
    if (passed()) throw OutOfTime();
  }

 private:
  bool limited_;
  Clock::time_point end_;
};

}  // namespace farsolve::sat
