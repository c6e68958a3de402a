#include "archive/workspace/outdated.hpp"

#include <fmt/format.h>

#include "archive/workspace/locked_plan.hpp"
#include "resolver/catalog/wording.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"
#include "resolver/survey/dependencies.hpp"

// Each newer version is tried by itself, the newest first, until one has a plan.
namespace farsolve {
namespace {

class UpgradeFinder {
 public:
  UpgradeFinder(const WorkspaceCore& core, const std::string& project, const Policy& policy)
      : core_(core), project_(project) {
    usual_ = {.policy = policy, .explain = false, .warnOfBreaks = false, .fromScratch = !project.empty()};
    if (project.empty()) {
      core.sourceSet().requireAll();
      present_ = core.contexts().sourcesAndRoot();
      question_ = {usual_, std::make_shared<ResolveContext>(present_), &core.sourceSet()};
      return;
    }
    const Plan plan = lockedPlan(core, project, policy);
    present_ = {plan.resolution->catalog, plan.resolution->after};
    usual_.specs = {project};
    question_ = pose(core, usual_);
  }

  [[nodiscard]] std::vector<Upgrade> find() const {
    // Of several versions side by side, the first is the newest, and only that can be outdated.
    std::vector<PackageId> packages;
    const Catalog& catalog = *present_.catalog;
    for (const Installed& each : present_.installed) {
      if (packages.empty() || catalog[packages.back()].name() != catalog[each.id].name()) packages.push_back(each.id);
    }
    std::vector<Upgrade> upgrades(packages.size());
    forEachInParallel(packages.size(), 0, [&](std::size_t at) { upgrades[at] = upgradeOf(catalog[packages[at]]); });
    std::erase_if(upgrades, [](const Upgrade& upgrade) { return upgrade.latest.empty(); });
    return upgrades;
  }

 private:
  /// The newest first.
  [[nodiscard]] std::vector<std::string> newerVersions(const PackageView& package) const {
    const Policy& policy = question_.request.policy;
    std::vector<std::string> versions;
    if (const OnDemandSource* source = question_.sources->onDemandFor(package.format())) {
      versions = source->versionsOf(std::string(package.name()), question_.request);
    } else {
      const Catalog& catalog = *question_.base->catalog;
      for (const PackageId id : catalog.named(package.name())) {
        if (!catalog[id]->shadowed || !policy.strictSourceOrder) versions.emplace_back(catalog[id].version());
      }
    }
    const VersionOrder order = package->order;
    const bool takesPreReleases = policy.preReleases || isPreRelease(order, package.version());
    std::erase_if(versions, [&](const std::string& version) {
      return compareVersions(order, version, package.version()) <= 0 ||
             (!takesPreReleases && isPreRelease(order, version));
    });
    sortUnique(versions);
    std::ranges::stable_sort(
        versions, [&](const auto& left, const auto& right) { return compareVersions(order, left, right) > 0; });
    return versions;
  }

  [[nodiscard]] Request trialOf(const PackageView& package, const std::string& version) const {
    Request request = usual_;
    request.specs.push_back(exactSpec(package.name(), version));
    // An on-demand package whose version another declares moves only when it is asked for.
    if (project_.empty() && question_.sources->onDemandFor(package.format()) == nullptr)
      request.command = Command::upgrade;
    return request;
  }

  /// Why the package cannot have this version; nothing if it can.
  [[nodiscard]] std::string obstacleTo(const PackageView& package, const std::string& version) const {
    const Verdict verdict = planIn(core_, trialOf(package, version));
    if (const auto* unknown = std::get_if<Unknown>(&verdict)) return "It is unknown: " + unknown->why + ".";
    if (const auto* problem = std::get_if<Problem>(&verdict)) return problem->reasons.at(0).cause + ".";
    const Resolution& plan = *std::get<Plan>(verdict).resolution;
    std::vector<std::string_view> versions;
    for (const Installed& each : plan.after) {
      if ((*plan.catalog)[each.id].name() == package.name()) versions.push_back((*plan.catalog)[each.id].version());
    }
    if (!contains(versions, version)) return fmt::format("the plan keeps {}.", package.label());
    const auto isNamesake = [&](const Installed& each) {
      return (*present_.catalog)[each.id].name() == package.name();
    };
    return std::ssize(versions) > std::ranges::count_if(present_.installed, isNamesake)
               ? keeperOf(plan, package.name(), version)
               : "";
  }

  /// A new version that can only stand beside an older one is no upgrade.
  [[nodiscard]] std::string keeperOf(const Resolution& plan, std::string_view name, std::string_view version) const {
    const ResolveContext root = rootAfter(plan);
    const Catalog& catalog = *root.catalog;
    for (const Dependency& each : dependenciesIn(root)) {
      if (catalog[each.to].name() == name && catalog[each.to].version() != version)
        return fmt::format("{} {}.", catalog[each.from].label(), describe(catalog, *each.requirement));
    }
    return project_.empty() ? "an older version is asked for." : project_ + " asks for an older version.";
  }

  [[nodiscard]] Upgrade upgradeOf(const PackageView& package) const {
    Upgrade upgrade{std::string(package.name()), std::string(package.version()), std::string(package.version())};
    for (const std::string& version : newerVersions(package)) {
      std::string obstacle = obstacleTo(package, version);
      if (upgrade.latest.empty()) {
        upgrade.latest = version;
        upgrade.reason = obstacle;
      }
      if (!obstacle.empty()) continue;
      upgrade.possible = version;
      break;
    }
    return upgrade;
  }

  const WorkspaceCore& core_;
  const std::string& project_;
  Request usual_;
  Question question_{};
  ResolveContext present_;
};

}  // namespace

std::vector<Upgrade> outdatedIn(const WorkspaceCore& core, const std::string& project, Policy policy) {
  if (policy.checkApi == ApiCheck::warn) policy.checkApi = ApiCheck::enforce;
  return UpgradeFinder(core, project, policy).find();
}

}  // namespace farsolve
