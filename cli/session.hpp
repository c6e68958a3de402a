#pragma once

#include <farsolve/workspace.hpp>
#include <functional>
#include <mutex>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/output/console.hpp"
#include "cli/output/json.hpp"
#include "cli/output/text.hpp"
#include "cli/status.hpp"

namespace farsolve::cli {

/// One run of the program: the global options, and the one answer that it gives as text or as JSON.
class Session {
 public:
  explicit Session(bool json) : json_(json) {}

  /// The environment supplies the global options that are not given.
  void configure(const Arguments& arguments, std::string_view command);

  /// Whether the user chose the root, rather than the working folder.
  [[nodiscard]] bool namesRoot() const { return !root_.empty(); }

  /// For a command that has no other form of answer.
  void useJson() { json_ = true; }

  [[nodiscard]] bool json() const { return json_; }
  [[nodiscard]] Console& console() { return console_; }

  /// The global options, for the library.
  [[nodiscard]] WorkspaceOptions options();

  /// Reads the root and the sources as they are now.
  [[nodiscard]] Workspace open();

  /// Logs a warning, once, and keeps it for the JSON answer. Any thread may call it.
  void warn(const std::string& warning);
  [[nodiscard]] std::vector<std::string> warnings() const;

  /// Prints what one of the two functions writes, and returns `status`. The JSON object gets `ok` and `warnings`.
  Status answer(Status status, const std::function<void(Text&)>& addText, const std::function<void(Json&)>& addFields,
                std::span<const std::string> moreWarnings = {});

  /// Prints a plan that is not carried out, a problem or "unknown".
  Status answer(const Verdict& verdict);

  Status answer(std::span<const PackageSummary> packages, std::string_view ifNone);
  Status fail(Status status, const Error& error);

 private:
  bool json_;
  std::string root_;
  std::vector<std::string> sources_;
  std::vector<std::string> systems_;
  std::vector<std::string> platform_;
  std::string command_;
  bool offline_ = false;
  bool verbose_ = false;
  Console console_;

  mutable std::mutex warningsMutex_;
  std::set<std::string> warnings_;
};

}  // namespace farsolve::cli
