#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "cli/output/text.hpp"

namespace spdlog {
class logger;
}

namespace farsolve::cli {

enum class Volume { quiet, normal, verbose };

/// The three standard streams. Any thread may print, log or show progress.
class Console {
 public:
  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  void setVolume(Volume volume);

  /// An empty text, in colour if standard output can show it.
  [[nodiscard]] Text text() const { return Text(colour_); }

  /// Writes what a Text or a Json holds to standard output. Returns false once nobody reads it any more.
  bool print(std::string_view bytes);

  void error(std::string_view message);
  void warn(std::string_view message);
  void inform(std::string_view message);
  void trace(std::string_view message);
  void showProgress(std::string_view activity, std::size_t done, std::size_t total);

  [[nodiscard]] static bool canAsk();
  [[nodiscard]] static bool printsToTerminal();

  /// Shows the question on standard error and returns the line typed, or nothing at the end of input.
  std::optional<std::string> ask(const Text& question);

 private:
  using Clock = std::chrono::steady_clock;

  void log(int level, std::string_view message);
  void eraseProgress();

  std::unique_ptr<spdlog::logger> logger_;
  bool colour_;
  bool progressWanted_;
  Clock::time_point start_ = Clock::now();

  std::mutex mutex_;
  Clock::time_point lastProgress_ = start_;
  bool progressShown_ = false;
  bool outputClosed_ = false;
};

}  // namespace farsolve::cli
