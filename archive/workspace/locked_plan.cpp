#include "archive/workspace/locked_plan.hpp"

#include <fmt/format.h>

#include "adl/bnd/run_file.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/io/folder.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// The versions that a lock file has of one name.
struct Pin {
  std::string name;
  std::vector<std::string> versions;
  bool isOnDemand = false;

  bool operator==(const Pin&) const = default;
};

void addPin(std::vector<Pin>& pins, std::string_view name, std::string_view version, std::string_view format) {
  if (pins.empty() || pins.back().name != name)
    pins.push_back({std::string(name), {}, formatNamed(format).readOnDemand});
  pins.back().versions.emplace_back(version);
}

/// Empty if the verdict is no plan.
std::vector<Pin> pinsOf(const Verdict& verdict) {
  std::vector<Pin> pins;
  const auto* plan = std::get_if<Plan>(&verdict);
  if (plan == nullptr) return pins;
  for (const Installed& each : plan->resolution->after) {
    const PackageView package = (*plan->resolution->catalog)[each.id];
    addPin(pins, package.name(), package.version(), package.format());
  }
  return pins;
}

/// Pins a name by imagining that its other versions were withdrawn.
class PinnedPlanner {
 public:
  PinnedPlanner(const WorkspaceCore& core, Request free)
      : core_(core), free_(std::move(free)), base_(pose(core, free_).base) {}

  /// Another provider may have turned up since the lock was written. So if pinning versions does not give the locked
  /// packages, their names are preferred too. That is repeated, for the next run to find the result unchanged.
  [[nodiscard]] LockedAnswer settle(std::vector<Pin> pins) const {
    constexpr int mostRounds = 4;
    for (int round = 1;; ++round) {
      LockedAnswer answer = answerTo(withPins(free_, pins));
      if (pins.empty() || pinsOf(answer.verdict) == pins) return answer;
      Request preferring = free_;
      for (const Pin& pin : pins) {
        if (!base_->catalog->named(pin.name).empty()) appendOnce(preferring.policy.prefer, pin.name);
      }
      answer = answerTo(withMostPins(std::move(preferring), pins));
      if (!std::holds_alternative<Plan>(answer.verdict)) return answerTo(free_);
      std::vector<Pin> result = pinsOf(answer.verdict);
      if (result == pins || result.empty() || round == mostRounds) return answer;
      pins = std::move(result);
    }
  }

 private:
  [[nodiscard]] LockedAnswer answerTo(Request request) const {
    Verdict verdict = planIn(core_, request);
    return {std::move(request), std::move(verdict)};
  }

  [[nodiscard]] bool hasPlan(const Request& request) const {
    return std::holds_alternative<Plan>(planIn(core_, request));
  }

  [[nodiscard]] Request withPins(Request request, std::span<const Pin> pins) const {
    const Catalog& catalog = *base_->catalog;
    for (const Pin& pin : pins) {
      if (pin.isOnDemand) request.policy.locked[pin.name] = pin.versions.front();
      const std::vector<PackageId> all = catalog.named(pin.name);
      const auto isLocked = [&](PackageId id) { return contains(pin.versions, catalog[id].version()); };
      for (const PackageId id : std::ranges::any_of(all, isLocked) ? all : std::vector<PackageId>()) {
        if (!isLocked(id)) request.hypothesis.without.push_back(exactSpec(pin.name, catalog[id].version()));
      }
    }
    return request;
  }

  /// Halves the pins that fail together, so that only those are dropped which the project contradicts.
  [[nodiscard]] Request withMostPins(Request request, std::span<const Pin> pins) const {
    if (Request pinned = withPins(request, pins); hasPlan(pinned)) return pinned;
    if (pins.size() == 1 || !hasPlan(request)) return request;
    return withMostPins(withMostPins(std::move(request), pins.first(pins.size() / 2)), pins.subspan(pins.size() / 2));
  }

  const WorkspaceCore& core_;
  Request free_;
  std::shared_ptr<const ResolveContext> base_;
};

}  // namespace

void requireProject(const WorkspaceCore& core, const std::string& project) {
  if (!core.isProject(project))
    throw InputError({project}, "it is no project: that is a farsolve.toml, a pom.xml or a .bndrun");
}

std::filesystem::path lockFileOf(const std::string& project) {
  std::error_code ignored;
  const std::filesystem::path path = project;
  return (std::filesystem::is_directory(path, ignored) ? path : path.parent_path()) / "farsolve.lock";
}

std::optional<LockFile> readLockOf(const std::string& project) {
  const std::filesystem::path file = lockFileOf(project);
  std::optional<std::string> bytes = readFileIfPresent(file);
  return bytes ? std::optional(readLockFile(std::move(*bytes), file)) : std::nullopt;
}

LockedAnswer resolveLocked(const WorkspaceCore& core, const std::string& project, const Policy& policy,
                           const std::optional<LockFile>& lock) {
  Request request{.specs = {project}, .policy = policy, .explain = false, .warnOfBreaks = false, .fromScratch = true};
  std::vector<Pin> pins;
  for (const InstalledPackage& package : lock ? lock->state.packages : std::span<const InstalledPackage>()) {
    addPin(pins, package.name, package.version, package.format);
    const InstalledPackage* present = core.view().find(package.name, package.version);
    if (present != nullptr && present->digest != package.digest) request.policy.refetch.push_back(package.name);
  }
  return PinnedPlanner(core, std::move(request)).settle(std::move(pins));
}

Plan lockedPlan(const WorkspaceCore& core, const std::string& project, const Policy& policy) {
  requireProject(core, project);
  return planOrThrow(resolveLocked(core, project, policy, readLockOf(project)).verdict);
}

std::string findProject(const std::filesystem::path& folder) {
  std::vector<std::string> names = namesIn(folder.empty() ? "." : folder);
  for (const char* name : {"farsolve.toml", "pom.xml"}) {
    if (contains(names, name)) return (folder / name).lexically_normal();
  }
  std::erase_if(names, [](const std::string& name) { return !hasExtension(name, bnd::runFileExtension); });
  if (names.size() == 1) return (folder / names.front()).lexically_normal();
  const std::string place = folder.empty() ? "here" : "in " + folder.native();
  throw InputError(names.empty()
                       ? fmt::format("there is no farsolve.toml, pom.xml or .bndrun {}; name the project", place)
                       : fmt::format("there are several .bndrun files {}; name one", place));
}

}  // namespace farsolve
