#include "archive/workspace/core.hpp"

#include <set>

#include "adl/osgi/platform.hpp"
#include "adl/osgi/spaces.hpp"
#include "archive/context/project_layer.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/io/cache_folder.hpp"
#include "archive/io/draft.hpp"
#include "archive/linkage/class_rule.hpp"
#include "archive/net/url.hpp"
#include "archive/projects/readers.hpp"
#include "archive/root/audit.hpp"
#include "archive/root/lock.hpp"
#include "archive/root/tree.hpp"
#include "archive/sources/downloads.hpp"
#include "archive/sources/source.hpp"
#include "archive/state/layout.hpp"
#include "archive/workspace/open_sources.hpp"
#include "resolver/plan/overrides.hpp"
#include "resolver/survey/queries.hpp"

// Opens a root and its sources, and commits changes. Each commit replaces all that was derived from the old state.
namespace farsolve {
namespace {

std::string rootPrefix(const std::filesystem::path& root) {
  return root.empty() ? "" : (std::filesystem::absolute(root) / "").native();
}

std::vector<Source> joined(std::vector<Source> given, const std::vector<Source>& saved) {
  given.insert(given.end(), saved.begin(), saved.end());
  return given;
}

std::span<const std::string> specsOf(const Resolution& resolution) {
  return resolution.request ? resolution.request->specs : std::span<const std::string>();
}

std::optional<std::vector<std::string>> systemsOf(const WorkspaceOptions& options) {
  std::vector<std::string> systems = options.moreSystems;
  if (!options.system.empty()) systems.insert(systems.begin(), options.system);
  if (systems.empty()) return std::nullopt;
  std::erase(systems, "none");
  for (const std::string& system : systems) refuseCredentials(system);
  return systems;
}

}  // namespace

WorkspaceCore::WorkspaceCore(const WorkspaceOptions& options)
    : root_(rootPrefix(options.root)),
      cacheFolder_(options.cache.empty() ? userCacheFolder() : options.cache),
      given_(sourcesAt(options.sources)),
      command_(options.command),
      givenSystems_(systemsOf(options)),
      givenModules_(parseModules(options.platform)),
      reporter_(options),
      fetcher_(cacheFolder_, options.offline, reporter_),
      classIndexes_(cacheFolder_, fetcher_),
      indexer_(cacheFolder_, root_, fetcher_, reporter_) {
  refresh();
}

WorkspaceCore::Current::Current(const WorkspaceCore& core, RootState state)
    : view(core.root_, std::move(state), core.reporter_), own(core.surround(view, std::nullopt)) {}

std::unique_ptr<Surroundings> WorkspaceCore::surround(const RootView& view, std::optional<Project> project) const {
  auto made = std::make_unique<Surroundings>(Surroundings{std::move(project)});
  const std::vector<Source> named = made->project ? joined(given_, made->project->sources) : given_;
  made->sourceSet = openSources(joined(named, anchoredAt(root_, view.state().sources)), indexer_, fetcher_, reporter_);

  std::optional<ProjectRuntime> runtime = made->project ? runtimeOf(*made->project, *made->sourceSet) : std::nullopt;
  PlatformModules modules = givenModules_;
  modules.insert(view.state().platform.begin(), view.state().platform.end());
  std::vector<std::string> systems;
  if (givenSystems_ || !runtime || !runtime->framework) systems = systemsFor(view.state());
  // What an earlier state of the project ran on says nothing of this one.
  if (runtime && !givenSystems_)
    std::erase_if(systems, [&](const std::string& each) { return each.starts_with(root_ + layout::platforms); });
  made->platform =
      std::make_unique<Platform>(std::move(systems), std::move(modules), indexer_, reporter_, std::move(runtime));

  made->contexts = std::make_unique<ContextBuilder>(
      view, *made->sourceSet, *made->platform, indexer_, makeClassRule(classIndexes_, reporter_), made->downloads,
      made->project && made->project->specs.empty() ? &*made->project : nullptr);
  return made;
}

bool WorkspaceCore::isProject(const std::string& spec) const {
  return isProjectFileName(spec) || sourceSet().isProject(spec);
}

Surroundings& WorkspaceCore::find(std::span<const std::string> specs) const {
  const auto file = std::ranges::find_if(specs, isProjectFileName);
  if (file == specs.end()) return *current_->own;
  for (const std::string& other : specs) {
    if (other != *file && isProjectFileName(other))
      throw InputError("a request takes one project file, but has " + *file + " and " + other);
  }
  return *current_->ofProjects.get(*file, [&] { return surround(view(), readProject(*file, reporter_)); });
}

std::vector<std::string> WorkspaceCore::systemsFor(const RootState& state) const {
  if (givenSystems_) return *givenSystems_;
  std::vector<std::string> systems;
  for (const std::string& saved : state.systems) {
    const std::string system = anchoredAt(root_, saved);
    std::error_code ignored;
    if (hasScheme(system) || std::filesystem::exists(system, ignored)) {
      systems.push_back(system);
    } else {
      reporter_.warn("the root's --system " + system + " is gone, and is left out; name another, or none");
    }
  }
  return systems;
}

/// Later commands have no project to say what the root runs on, so it is kept as a `--system`. Returns its path below
/// the root.
std::string WorkspaceCore::keep(const Platform& platform) const {
  std::vector<Description> bundles = platform.packages();
  std::erase_if(bundles, [](const Description& each) { return each.format != osgi::formatName; });
  for (Description& bundle : bundles) {
    if (!bundle.location.empty()) bundle.location = anchoredAt(std::filesystem::absolute("."), bundle.location);
  }
  const std::string index = osgi::indexOfPlatform(bundles);
  std::string path = layout::platforms + digestOf(index).substr(0, 16) + ".xml";
  if (entryAt(root_ + path) == Entry::missing) writeFileDurably(root_ + path, index);
  return path;
}

void WorkspaceCore::refresh() {
  RootState state = root_.empty() ? RootState{} : openRoot(root_, reporter_);
  if (current_ && state == view().state()) return;
  current_ = std::make_unique<Current>(*this, std::move(state));
}

void WorkspaceCore::fetch(std::span<const Resolution* const> resolutions) {
  Surroundings& around = find(specsOf(*resolutions.front()));
  // An upgrade sees an on-demand source afresh and an install does not, so their downloads go in separate batches.
  std::map<std::pair<OnDemandSource*, Command>, std::pair<const Request*, std::vector<Description>>> onDemand;
  std::vector<Description> indexed;
  std::set<std::string> seen;
  for (const Resolution* resolution : resolutions) {
    for (const PackageId id : resolution->incoming) {
      const PackageView view = (*resolution->catalog)[id];
      if (OnDemandSource* source = around.sourceSet->onDemandFor(view.format())) {
        if (!isUrl(view.location())) continue;
        auto& [request, packages] = onDemand[{source, resolution->request->command}];
        request = resolution->request.get();
        packages.push_back(view.describe());
      } else if (seen.insert(view.label()).second) {
        if (Description package = view.describe(); needsDownload(package)) indexed.push_back(std::move(package));
      }
    }
  }
  for (const auto& [key, batch] : onDemand) key.first->download(batch.second, *batch.first);
  std::ranges::move(downloadPackages(std::move(indexed), fetcher_), std::back_inserter(around.downloads));
}

bool WorkspaceCore::reuseArchives(const Resolution& resolution) {
  std::vector<Description>& downloads = find(specsOf(resolution)).downloads;
  const std::size_t before = downloads.size();
  for (const PackageId id : resolution.incoming) {
    const PackageView advert = (*resolution.catalog)[id];
    const InstalledPackage* record = view().find(advert.name(), advert.version());
    if (record != nullptr && isUrl(advert.location()) && record->digest == advert.digest() &&
        entryAt(root_ + record->archive()) != Entry::missing)
      downloads.push_back(readCopy(advert.describe(), root_ + record->archive()));
  }
  return downloads.size() > before;
}

std::vector<std::string> WorkspaceCore::faultsOf(const RootState& state, std::vector<Description> packages) const {
  return rootFaults(Current(*this, state).own->contexts->rootAmong(std::move(packages)));
}

void WorkspaceCore::requireRoot() const {
  if (root_.empty() || entryAt(root_ + layout::state) != Entry::missing) return;
  const bool isFolder = entryAt(root_) == Entry::folder;
  throw InputError(
      {root_.substr(0, root_.size() - 1)},
      isFolder ? "it is a folder, but no root: farsolve has never changed anything there" : "there is no such root");
}

std::vector<std::string> WorkspaceCore::verify() const {
  if (root_.empty()) return {};
  const Descriptor lock = readLock(root_, reporter_);
  requireRoot();
  const Current now(*this, readState(root_ + layout::state));
  const ResolveContext context = now.own->contexts->rootAmong({});
  if (std::ranges::any_of(context.installed, &Installed::overriding)) {
    const Selection members = installedSelection(context, installedPositions(context));
    for (const std::string& line : rangesSetAside(*context.catalog, members, [](PackageId) { return true; }))
      reporter_.warn(line);
  }
  std::vector<std::string> faults = rootFaults(context);
  std::ranges::move(unmetImports(context, classIndexes_), std::back_inserter(faults));
  std::ranges::move(fileFaults(root_, now.view.state()), std::back_inserter(faults));
  return faults;
}

void WorkspaceCore::apply(const Resolution& resolution) {
  if (resolution.generation != view().state().generation) {
    throw StalePlanError({root_}, "the root has changed since this plan was made");
  }
  commit(view().changeFor(resolution), resolution);
}

void WorkspaceCore::commit(Change change, const Resolution& resolution) {
  const bool hasModules = std::ranges::any_of(change.next.packages, [](const InstalledPackage& package) {
    return formatNamed(package.format).usesPlatformModules;
  });
  change.next.platform = hasModules ? platform().modules() : PlatformModules();
  change.next.systems = givenSystems_.value_or(view().state().systems);
  for (std::string& system : change.next.systems) system = rebased(system, givenSystems_ ? "" : root_, root_);
  if (const Surroundings& around = find(specsOf(resolution)); around.platform->isOfProject() && !root_.empty()) {
    change.next.systems = {keep(*around.platform)};
  }
  commit(std::move(change));
}

void WorkspaceCore::commit(Change change) {
  if (change.next == view().state() && change.existing == Change::Existing::trusted) return;
  change.command = command_;
  if (root_.empty()) throw InputError("there is no root to change");
  RootState next = transact(root_, view().state(), std::move(change), reporter_);
  current_ = std::make_unique<Current>(*this, std::move(next));
}

}  // namespace farsolve
