#pragma once

#include <farsolve/workspace.hpp>
#include <mutex>
#include <utility>

namespace farsolve {

/// Passes warnings and progress from any thread to the user's callbacks, one call at a time.
class Reporter {
 public:
  explicit Reporter(const WorkspaceOptions& options)
      : progress_(options.progress), warn_(options.warn), detail_(options.detail) {}

  void warn(const std::string& text) const {
    const std::scoped_lock lock(mutex_);
    hasWarned_ = true;
    if (warn_) warn_(text);
  }

  [[nodiscard]] bool hasWarned() const {
    const std::scoped_lock lock(mutex_);
    return hasWarned_;
  }

  /// `describe` is called only if someone listens. An empty text, or the same as the last, is not passed on.
  void detail(const std::function<std::string()>& describe) const {
    const std::string text = detail_ ? describe() : "";
    const std::scoped_lock lock(mutex_);
    if (!text.empty() && std::exchange(lastDetail_, text) != text) detail_(text);
  }

  /// Counts one more unit of work in `done`.
  void advance(std::string_view activity, std::size_t& done, std::size_t total) const {
    const std::scoped_lock lock(mutex_);
    ++done;
    if (progress_) progress_(activity, done, total);
  }

 private:
  Progress progress_;
  std::function<void(const std::string&)> warn_;
  std::function<void(const std::string&)> detail_;
  mutable std::string lastDetail_;
  mutable bool hasWarned_ = false;
  mutable std::mutex mutex_;
};

}  // namespace farsolve
