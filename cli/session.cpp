#include "cli/session.hpp"

#include <fmt/format.h>

#include "cli/environment.hpp"
#include "cli/output/packages.hpp"
#include "cli/output/verdict.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {

void Session::configure(const Arguments& arguments, std::string_view command) {
  const auto valuesOf = [&](std::string_view flag, const char* variable) {
    std::vector<std::string> values = arguments.values(flag);
    for (const std::string_view line : split(values.empty() ? environment(variable) : "", '\n')) {
      if (!line.empty()) values.emplace_back(line);
    }
    return values;
  };
  root_ = arguments.has("--root") ? arguments.value("--root") : environment("FARSOLVE_ROOT");
  systems_ = valuesOf("--system", "FARSOLVE_SYSTEM");
  sources_ = valuesOf("--repo", "FARSOLVE_REPOS");
  platform_ = valuesOf("--platform", "FARSOLVE_PLATFORM");
  offline_ = arguments.has("--offline") || !environment("FARSOLVE_OFFLINE").empty();
  command_ = command;
  for (const std::string& operand : arguments.operands) command_.append(" ").append(operand);
  for (const std::string& spec : arguments.values("--override")) command_.append(" --override ").append(spec);
  if (arguments.has("--quiet")) console_.setVolume(Volume::quiet);
  verbose_ = arguments.has("--verbose");
  if (verbose_) console_.setVolume(Volume::verbose);
}

WorkspaceOptions Session::options() {
  WorkspaceOptions chosen{
      .root = root_.empty() ? findRoot() : std::filesystem::path(root_),
      .sources = sources_,
      .progress = [this](std::string_view activity, std::size_t done,
                         std::size_t total) { console_.showProgress(activity, done, total); },
      .warn = [this](const std::string& warning) { warn(warning); },
      .system = systems_.empty() ? "" : systems_.front(),
      .offline = offline_,
      .platform = platform_,
      .command = command_,
      .moreSystems = {systems_.begin() + (systems_.empty() ? 0 : 1), systems_.end()},
  };
  if (verbose_) chosen.detail = [this](const std::string& text) { console_.trace(text); };
  return chosen;
}

Workspace Session::open() {
  const WorkspaceOptions chosen = options();
  console_.trace(fmt::format("opening {} with {}", chosen.root.string(), counted(sources_.size(), "source")));
  Workspace workspace(chosen);
  console_.trace("opened");
  return workspace;
}

void Session::warn(const std::string& warning) {
  const std::scoped_lock lock(warningsMutex_);
  if (warnings_.insert(warning).second) console_.warn(warning);
}

std::vector<std::string> Session::warnings() const {
  const std::scoped_lock lock(warningsMutex_);
  return {warnings_.begin(), warnings_.end()};
}

Status Session::answer(Status status, const std::function<void(Text&)>& addText,
                       const std::function<void(Json&)>& addFields, std::span<const std::string> moreWarnings) {
  if (json_) {
    Json json;
    json.beginObject().flag("ok", status == Status::yes);
    addFields(json);
    addWarnings(json, warnings(), moreWarnings);
    console_.print(json.endObject().endLine().view());
  } else {
    Text text = console_.text();
    addText(text);
    console_.print(text.view());
  }
  return status;
}

Status Session::answer(const Verdict& verdict) {
  if (const auto* unknown = std::get_if<Unknown>(&verdict)) console_.error("the answer is unknown: " + unknown->why);
  const auto addText = [&](Text& text) {
    if (const auto* plan = std::get_if<Plan>(&verdict)) addPlan(text, *plan);
    if (const auto* problem = std::get_if<Problem>(&verdict)) addProblem(text, *problem);
  };
  return answer(
      statusOf(verdict), addText, [&](Json& json) { addVerdict(json, verdict); }, warningsOf(verdict));
}

Status Session::answer(std::span<const PackageSummary> packages, std::string_view ifNone) {
  if (packages.empty() && !json_) console_.inform(ifNone);
  return answer(
      Status::yes, [&](Text& text) { addPackages(text, packages); }, [&](Json& json) { addPackages(json, packages); });
}

Status Session::fail(Status status, const Error& error) {
  console_.error(error.what());
  return answer(
      status, [](Text&) {}, [&](Json& json) { addError(json.key("error"), error); });
}

}  // namespace farsolve::cli
