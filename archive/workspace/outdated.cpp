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
  UpgradeFinder(WorkspaceCore& core, const std::string& project, const Policy& policy)
      : core_(core), project_(project) {
    usual_ = {.policy = policy, .explain = false, .warnOfBreaks = false, .fromScratch = !project.empty()};
    if (project.empty()) {
      core.sourceSet().requireAll();
      if (core.sourceSet().sources().empty() && !core.view().state().packages.empty())
        throw InputError("no source is named, so there is nothing to compare with; give --repo, or the project file");
      present_ = core.contexts().sourcesAndRoot();
      question_ = {usual_, std::make_shared<ResolveContext>(present_), &core.sourceSet()};
      return;
    }
    const Plan plan = lockedPlan(core, project, policy);
    present_ = {plan.resolution->catalog, plan.resolution->after};
    usual_.specs = {project};
    question_ = pose(core, usual_);
  }

  [[nodiscard]] std::vector<Upgrade> find() {
    // Of several versions side by side, the first is the newest, and only that can be outdated.
    std::vector<PackageId> packages;
    const Catalog& catalog = *present_.catalog;
    for (const Installed& each : present_.installed) {
      if (packages.empty() || catalog[packages.back()].name() != catalog[each.id].name()) packages.push_back(each.id);
    }
    std::vector<Trials> all(packages.size());
    forEachInParallel(all.size(), 0, [&](std::size_t at) { tryVersions(all[at] = trialsOf(catalog[packages[at]])); });
    while (fetchFor(all)) forEachInParallel(all.size(), 0, [&](std::size_t at) { tryVersions(all[at]); });
    std::vector<Upgrade> upgrades;
    for (Trials& trials : all) {
      if (!trials.upgrade.latest.empty()) upgrades.push_back(std::move(trials.upgrade));
    }
    return upgrades;
  }

 private:
  /// How far the search for one package has come.
  struct Trials {
    PackageId package = noId;
    Upgrade upgrade;
    std::vector<std::string> untried;           ///< the newest first
    std::shared_ptr<const Resolution> awaited;  ///< the plan for the first of those, if its jars must be downloaded
  };

  [[nodiscard]] Trials trialsOf(const PackageView& package) const {
    const std::string version(package.version());
    std::vector<std::string> newer = newerVersions(package);
    Upgrade upgrade{std::string(package.name()), version, version, newer.empty() ? "" : newer.front()};
    return {package.id(), std::move(upgrade), std::move(newer)};
  }

  /// Returns false if no trial waits for a download.
  bool fetchFor(std::span<const Trials> all) {
    std::vector<const Resolution*> awaited;
    for (const Trials& trials : all) {
      if (trials.awaited) awaited.push_back(trials.awaited.get());
    }
    if (!awaited.empty()) core_.fetch(awaited);
    return !awaited.empty();
  }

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
  [[nodiscard]] std::string obstacleTo(const PackageView& package, const std::string& version,
                                       const Verdict& verdict) const {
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

  /// Stops at the first version that works, or whose linkage cannot be judged without a download.
  void tryVersions(Trials& trials) const {
    const PackageView package = (*present_.catalog)[trials.package];
    trials.awaited.reset();
    for (; !trials.untried.empty(); trials.untried.erase(trials.untried.begin())) {
      const std::string& version = trials.untried.front();
      const Verdict verdict = planIn(core_, trialOf(package, version));
      const std::string obstacle = obstacleTo(package, version, verdict);
      if (version == trials.upgrade.latest) trials.upgrade.reason = obstacle;
      if (!obstacle.empty()) continue;
      if (const Plan& plan = std::get<Plan>(verdict);
          plan.downloads.packages > 0 && question_.request.policy.checkApi == ApiCheck::enforce) {
        trials.awaited = plan.resolution;
      } else {
        trials.upgrade.possible = version;
        trials.untried.clear();
      }
      return;
    }
  }

  WorkspaceCore& core_;
  const std::string& project_;
  Request usual_;
  Question question_{};
  ResolveContext present_;
};

}  // namespace

std::vector<Upgrade> outdatedIn(WorkspaceCore& core, const std::string& project, Policy policy) {
  if (policy.checkApi == ApiCheck::warn) policy.checkApi = ApiCheck::enforce;
  return UpgradeFinder(core, project, policy).find();
}

}  // namespace farsolve
