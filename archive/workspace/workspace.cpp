#include <farsolve/workspace.hpp>

#include "archive/io/draft.hpp"
#include "archive/launch/command.hpp"
#include "archive/launch/framework.hpp"
#include "archive/linkage/root_classes.hpp"
#include "archive/state/layout.hpp"
#include "archive/workspace/checking.hpp"
#include "archive/workspace/inventory.hpp"
#include "archive/workspace/outdated.hpp"
#include "archive/workspace/planning.hpp"
#include "archive/workspace/restore.hpp"
#include "archive/workspace/sync.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/task.hpp"
#include "resolver/planner/testcase.hpp"
#include "resolver/survey/queries.hpp"

namespace farsolve {
namespace {

PackageSummary summaryOf(const InstalledPackage& package) {
  return {package.name, package.version,    package.format, "", true, package.askedFor,
          package.held, package.overriding, package.within};
}

LaunchSite siteOf(const WorkspaceCore& core) {
  return {core.root(), core.view().state(), core.classIndexes(), core.reporter()};
}

/// Where the state has the packages that the specs stand for, in order.
std::vector<std::size_t> positionsInRoot(const WorkspaceCore& core, const std::vector<std::string>& specs) {
  const std::shared_ptr<const ResolveContext> context = core.contexts().build({.specs = specs, .needsSources = false});
  const IdMap installed = installedPositions(*context);
  std::vector<std::size_t> positions;
  for (const std::string& spec : specs) {
    for (const PackageId id : findPackages(*context, spec, Scope::installed)) positions.push_back(installed.find(id));
  }
  sortUnique(positions);
  return positions;
}

/// Holds within a range, which is empty for a full hold. Without one it releases.
std::vector<PackageSummary> changeHolds(WorkspaceCore& core, const std::vector<std::string>& specs,
                                        const std::optional<std::string>& within, bool dryRun) {
  const ResolveContext& context = core.contexts().sourcesAndRoot();
  const Catalog& catalog = *context.catalog;
  const Range range = Range::parse(within.value_or(""));
  std::vector<PackageId> chosen;
  for (const std::string& spec : specs) {
    std::vector<PackageId> found = findPackages(context, spec, Scope::installed);
    const std::string first = catalog[found.front()].label();
    std::erase_if(found, [&](PackageId id) { return !range.admits(catalog[id]->order, catalog[id].version()); });
    if (found.empty())
      throw RefusalError("Cannot hold " + first + " within " + *within + ": it is outside that range.");
    chosen.insert(chosen.end(), found.begin(), found.end());
  }
  Change change{core.view().state()};
  std::vector<PackageSummary> summaries;
  for (std::size_t at = 0; at < context.installed.size(); ++at) {
    if (!contains(chosen, context.installed[at].id)) continue;
    change.next.packages[at].held = within.has_value();
    change.next.packages[at].within = within.value_or("");
    summaries.push_back(summaryOf(change.next.packages[at]));
  }
  if (!dryRun) core.commit(std::move(change));
  return summaries;
}

/// A package file is neither installed nor in a source, so no narrower scope would hold it.
Scope scopeFor(const ResolveContext& context, Scope scope) { return context.files.empty() ? scope : Scope::everywhere; }

/// Calls `use` with all that a question about one spec needs. With `ofDependents`, that is whatever could require it.
template <class Use>
auto about(const WorkspaceCore& core, const std::string& spec, Scope scope, Use use, bool ofDependents = false) {
  const std::shared_ptr<const ResolveContext> base =
      core.contexts().build({.specs = {&spec, 1}, .needsSources = false});
  const auto isInstalled = [&](PackageId id) { return std::ranges::count(base->installed, id, &Installed::id) > 0; };
  const bool isOfRoot = scope == Scope::installed ||
                        (!ofDependents && std::ranges::any_of(findTarget(*base, spec).candidates, isInstalled));
  if (!isOfRoot && core.sourceSet().claimant(spec) == nullptr) core.sourceSet().requireAll();
  if (scope == Scope::installed || core.sourceSet().claimant(spec) == nullptr) return use(*base);
  ResolveContext context = *base;
  core.contexts().addOnDemand(context, {Coverage::oneSpec, spec});
  if (ofDependents) core.contexts().addOnDemand(context, {Coverage::listable});
  return use(context);
}

}  // namespace

class Workspace::Impl : public WorkspaceCore {
 public:
  using WorkspaceCore::WorkspaceCore;
};

Workspace::Workspace(const WorkspaceOptions& options) : impl_(std::make_unique<Impl>(options)) {}
Workspace::Workspace(Workspace&&) noexcept = default;
Workspace& Workspace::operator=(Workspace&&) noexcept = default;
Workspace::~Workspace() = default;

Verdict Workspace::resolve(const Request& request) const { return planIn(*impl_, request); }
void Workspace::fetch(const Plan& plan) { impl_->fetch(resolutionOf(plan)); }
void Workspace::apply(const Plan& plan) { carryOut(*impl_, plan); }

std::vector<PackageSummary> Workspace::setHeld(const std::vector<std::string>& specs, bool held, bool dryRun) {
  return changeHolds(*impl_, specs, held ? std::optional<std::string>("") : std::nullopt, dryRun);
}

std::vector<PackageSummary> Workspace::holdWithin(const std::vector<std::string>& specs, const std::string& range,
                                                  bool dryRun) {
  if (trimmed(range).empty()) throw InputError("the range to hold within is empty");
  return changeHolds(*impl_, specs, std::string(trimmed(range)), dryRun);
}

Verdict Workspace::sync(const SyncOptions& options, const Review& review) { return syncIn(*impl_, options, review); }

std::vector<PackageSummary> Workspace::mark(const std::vector<std::string>& specs, bool askedFor, bool dryRun) {
  Change change{impl_->view().state()};
  std::vector<PackageSummary> summaries;
  for (const std::size_t at : positionsInRoot(*impl_, specs)) {
    change.next.packages[at].askedFor = askedFor;
    summaries.push_back(summaryOf(change.next.packages[at]));
  }
  if (!dryRun) impl_->commit(std::move(change));
  return summaries;
}

std::vector<PackageSummary> Workspace::reinstall(const std::vector<std::string>& specs) {
  const std::vector<std::size_t> positions = positionsInRoot(*impl_, specs);
  std::vector<PackageSummary> summaries(positions.size());
  std::ranges::transform(positions, summaries.begin(),
                         [&](std::size_t at) { return summaryOf(impl_->view().state().packages[at]); });
  mend(*impl_, positions);
  return summaries;
}

std::variant<std::vector<TreeLine>, Verdict> Workspace::tree(const TreeOptions& options) const {
  return treeIn(*impl_, options);
}

std::vector<Upgrade> Workspace::outdated(const std::string& project, const Policy& policy) const {
  return outdatedIn(*impl_, project, policy);
}

std::vector<InventoryItem> Workspace::inventory(const std::string& project, const Policy& policy) const {
  return inventoryIn(*impl_, project, policy);
}

PackageSummary Workspace::promote(const std::string& spec, bool dryRun) {
  const ResolveContext& context = impl_->contexts().sourcesAndRoot();
  const PackageView chosen = (*context.catalog)[findPackages(context, spec, Scope::installed).front()];
  Change change{impl_->view().state()};
  const std::uint64_t last = lastArrival(change.next);
  InstalledPackage& package = change.next.packages[installedPositions(context).find(chosen.id())];
  if (package.arrival != last || std::ranges::count(change.next.packages, last, &InstalledPackage::arrival) > 1)
    package.arrival = last + 1;
  PackageSummary summary = summaryOf(package);
  if (!dryRun) impl_->commit(std::move(change));
  return summary;
}

const Policy& Workspace::defaults() const { return impl_->view().defaults(); }

void Workspace::saveDefaults(const Policy& policy) {
  if (!policy.overrides.empty()) throw InputError("--override belongs to one install, and cannot be a default");
  Change change{impl_->view().state()};
  // By way of the flags, so that a value that could not be read back is refused now.
  change.next.defaults = settingsOf(makeRequest(Command::install, {}, settingsOf(policy, {}), {}).policy, {});
  impl_->commit(std::move(change));
}

std::vector<PackageSummary> Workspace::list(Scope scope) const {
  if (scope != Scope::installed) {
    const auto context = impl_->contexts().build({ContextInputs::listing});
    return summarise(*context, listPackages(*context, scope));
  }
  const std::vector<InstalledPackage>& packages = impl_->view().state().packages;
  std::vector<PackageSummary> summaries(packages.size());
  std::ranges::transform(packages, summaries.begin(), summaryOf);
  return summaries;
}

std::vector<PackageSummary> Workspace::search(std::string_view text) const {
  const auto context = impl_->contexts().build({ContextInputs::listing});
  return summarise(*context, searchPackages(*context, text));
}

std::vector<PackageDetails> Workspace::show(const std::string& spec, Scope scope) const {
  return about(*impl_, spec, scope, [&](const ResolveContext& context) {
    std::vector<PackageDetails> details;
    for (const PackageId id : findPackages(context, spec, scopeFor(context, scope))) {
      details.push_back(detail(context, id));
      if (!context.files.empty()) details.back().summary.source = spec;
    }
    return details;
  });
}

std::vector<std::string> Workspace::files(const std::string& spec) const {
  return about(*impl_, spec, Scope::everywhere, [&](const ResolveContext& context) {
    const std::vector<PackageId> matches = findPackages(context, spec, Scope::everywhere);
    std::vector<PackageId> chosen;
    for (const Installed& installed : context.installed) {
      if (contains(matches, installed.id)) chosen.push_back(installed.id);
    }
    if (chosen.empty()) chosen.push_back(matches.front());
    std::vector<std::string> paths;
    for (const PackageId id : chosen) {
      const PackageView package = (*context.catalog)[id];
      for (const FileRecord& file : package.files()) paths.emplace_back(package.text(file.path));
    }
    sortUnique(paths);
    return paths;
  });
}

std::vector<PackageSummary> Workspace::dependencies(const std::string& spec, Scope scope) const {
  return about(*impl_, spec, scope,
               [&](const ResolveContext& context) { return summarise(context, dependenciesOf(context, spec, scope)); });
}

std::vector<PackageSummary> Workspace::dependents(const std::string& spec, Scope scope) const {
  const auto answer = [&](const ResolveContext& context) {
    return summarise(context, dependentsOf(context, spec, scope));
  };
  return about(*impl_, spec, scope, answer, /*ofDependents=*/true);
}

std::vector<PackageSummary> Workspace::providers(const std::string& signature, Scope scope) const {
  if (scope != Scope::installed) impl_->sourceSet().requireAll();
  return summarise(impl_->contexts().sourcesAndRoot(),
                   providersOf(impl_->contexts().sourcesAndRoot(), signature, scope));
}

Justification Workspace::why(const std::string& spec) const {
  return justify(impl_->contexts().sourcesAndRoot(), spec);
}

Graph Workspace::graph(const Plan* plan) const {
  return drawRoot(impl_->contexts().sourcesAndRoot(), plan == nullptr ? nullptr : &resolutionOf(*plan));
}

std::vector<Supply> Workspace::which(const std::string& classOrPath) const {
  return findSupplies(impl_->root(), impl_->view().state(), impl_->classIndexes(), classOrPath);
}

std::vector<std::string> Workspace::classPath(bool withBundles) const {
  std::vector<std::string> entries =
      rootClassPath(impl_->root(), impl_->view().state(), impl_->classIndexes(), withBundles);
  std::ranges::move(unownedJars(impl_->root(), impl_->view().state()), std::back_inserter(entries));
  return entries;
}

std::vector<std::string> Workspace::classPathFor(const std::string& spec) const {
  const ResolveContext root = impl_->contexts().rootAmong({});
  return classPathOf(Application(root, impl_->view().state(), spec, {}), siteOf(*impl_));
}

std::vector<std::string> Workspace::commandToRun(const RunOptions& options) const {
  const ResolveContext root = impl_->contexts().rootAmong({});
  if (const auto start = startOfBundles(root, siteOf(*impl_), options, impl_->fetcher())) return commandFor(*start);
  return commandFor(Application(root, impl_->view().state(), options.spec, options.providers), siteOf(*impl_), options);
}

std::vector<std::string> Workspace::verify() const { return impl_->verify(); }

CheckReport Workspace::check(const CheckOptions& options) const { return checkIn(*impl_, options); }

void Workspace::dumpProblem(const Request& request, const std::filesystem::path& folder) const {
  std::string testcase;
  const Question question = pose(*impl_, request);
  widen(*impl_, *question.sources, *question.base, question.request, [&](const ResolveContext& context) {
    testcase = problemTestcase(context, question.request);
    return false;
  });
  writeFileDurably(folder / "testcase.t", testcase);
}

std::filesystem::path findRoot() {
  if (const char* named = std::getenv("FARSOLVE_ROOT"); named != nullptr && *named != '\0') return named;
  std::error_code error;
  std::filesystem::path start = std::filesystem::current_path(error);
  if (error) throw EnvironmentError("cannot find the working directory: " + error.message());
  for (std::filesystem::path folder = start;; folder = folder.parent_path()) {
    if (std::filesystem::is_directory(folder / layout::home, error)) return folder;
    if (!folder.has_relative_path()) return start;
  }
}

}  // namespace farsolve
