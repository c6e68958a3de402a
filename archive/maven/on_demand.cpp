#include "archive/maven/on_demand.hpp"

#include "archive/maven/installed.hpp"
#include "archive/maven/new_builds.hpp"
#include "archive/maven/project_search.hpp"
#include "archive/maven/questions.hpp"
#include "archive/maven/search.hpp"
#include "archive/maven/warnings.hpp"

namespace farsolve {
namespace {

std::vector<RootDependency> rootDependenciesIn(const MavenOnDemand& source, const ResolveContext& base,
                                               const Request& request) {
  return rootDependenciesOf(base, request, [&]() -> const maven::Library& { return source.repositories(request); });
}

[[noreturn]] void refuseProject(const std::string& spec) {
  throw InputError(
      {spec}, "it is a project, which only install, sync, why-not, graph, tree, outdated, sbom, whatif and check take");
}

}  // namespace

MavenSources& MavenOnDemand::repositories(const Request& request) const {
  const Premises premises{request.hypothesis.with, request.policy.defines,
                          request.policy.refresh || request.command == Command::upgrade};
  return *repositories_.get(premises, [&] {
    return std::make_unique<MavenSources>(mavenSourcesOf(sources_, premises.with, premises.refresh), premises.defines,
                                          request.specs.empty() ? "" : request.specs.front(), fetcher_, reporter_);
  });
}

const MavenProject* MavenOnDemand::projectOf(const Request& request) const {
  const Policy& policy = request.policy;
  for (const std::string& spec : request.specs) {
    const std::string file = projectFileOf(spec);
    if (file.empty()) continue;
    if (request.command != Command::install) refuseProject(spec);
    const auto open = [&] {
      return std::make_unique<MavenProject>(std::filesystem::path(file).lexically_normal(), sources_,
                                            request.hypothesis.with, policy, fetcher_, reporter_);
    };
    return projects_
        .get({request.hypothesis.with, policy.defines, policy.refresh, file, policy.profiles, policy.settingsFile},
             open)
        .get();
  }
  return nullptr;
}

const maven::Library& MavenOnDemand::libraryOf(const Request& request) const {
  if (const MavenProject* project = projectOf(request)) return *project;
  return repositories(request);
}

bool MavenOnDemand::claims(const std::string& spec) const { return looksLikeArtifact(spec) || isProject(spec); }

bool MavenOnDemand::isProject(const std::string& spec) const { return !projectFileOf(spec).empty(); }

bool MavenOnDemand::has(const std::string& spec, const ResolveContext& base, const RootView& root) const {
  if (isProject(spec)) return true;
  const MavenLayers layers(root, repositories({.specs = {spec}, .policy = root.defaults()}), base, root.defaults());
  const maven::ArtifactLookup& lookup = layers.lookup();
  const std::optional<RootDependency> asked = rootDependencyOf(spec, *base.catalog, layers.sources());
  return asked && (lookup.installed(asked->name) != nullptr || !lookup.versionsIn(asked->name, asked->range).empty() ||
                   !lookup.versionsIn(asked->name, "").empty());
}

std::vector<std::string> MavenOnDemand::versionsOf(const std::string& name, const Request& request) const {
  const bool ofAllSources = projectOf(request) != nullptr || !request.policy.strictSourceOrder;
  return libraryOf(request).versions(name, ofAllSources, maven::Recall::allowed);
}

std::string MavenOnDemand::wishOf(const PackageView& package, std::string_view name) const {
  for (const maven::EffectiveDependency& need : maven::needsIn(package.properties(), "", maven::Relocations::ignored)) {
    if (need.name == name) return need.version;
  }
  return "";
}

void MavenOnDemand::extend(ResolveContext& context, const RootView& root, const Coverage& coverage) const {
  if (coverage.extent == Coverage::installed) return describeInstalledArtifacts(context, root);
  if (isProject(coverage.spec)) refuseProject(coverage.spec);
  const Policy& policy = coverage.policy != nullptr ? *coverage.policy : root.defaults();
  const MavenLayers layers(root, repositories({.policy = policy, .hypothesis = {coverage.with}}), context, policy);
  context = layers.lay(layers.sketch(coverage.extent == Coverage::listable ? layers.sources().contents()
                                                                           : artifactsAbout(coverage.spec, layers)));
}

Verdict MavenOnDemand::resolve(const ResolveContext& base, const RootView& root, const Request& request,
                               const Solve& solve) const {
  if (const MavenProject* project = projectOf(request))
    return ProjectSearch(*project, root, base, request).resolve(solve);
  if (request.command != Command::remove || !base.catalog->seeks(mavenSpace)) return search(base, root, request, solve);
  ResolveContext leaving = base;
  describeInstalledArtifacts(leaving, root, request.specs);
  return search(leaving, root, request, solve);
}

Verdict MavenOnDemand::search(const ResolveContext& base, const RootView& root, const Request& request,
                              const Solve& solve) const {
  std::vector<RootDependency> dependencies = rootDependenciesIn(*this, base, request);
  const auto mayLackGroup = [&] {
    return request.explain && asksForBareName(base, request) && !repositories(request).contents().empty();
  };
  if (dependencies.empty() && !mayLackGroup()) return solve(base, request);

  MavenLayers layers(root, repositories(request), base, request.policy);
  Request moved = request;
  const std::vector<std::string> warnings = followRelocations(moved, dependencies, layers);
  Verdict verdict = MavenSearch(layers, moved, dependencies).resolve(solve);
  Plan* plan = std::get_if<Plan>(&verdict);
  if (plan == nullptr) return verdict;
  addMavenWarnings(*plan, request, layers);
  takeNewBuilds(*plan, moved, std::move(dependencies), layers, solve);
  plan->warnings.insert(plan->warnings.begin(), warnings.begin(), warnings.end());
  for (const std::string& pattern : request.policy.prune) warnIfNothingIsPruned(*plan, pattern, layers);
  return verdict;
}

void MavenOnDemand::widen(const ResolveContext& base, const RootView& root, const Request& request,
                          const Suffices& suffices) const {
  if (const MavenProject* project = projectOf(request))
    return static_cast<void>(suffices(ProjectSearch(*project, root, base, request).context()));
  std::vector<RootDependency> dependencies = rootDependenciesIn(*this, base, request);
  if (dependencies.empty()) return static_cast<void>(suffices(base));
  const MavenLayers layers(root, repositories(request), base, request.policy);
  MavenSearch(layers, request, std::move(dependencies)).widen(suffices);
}

void MavenOnDemand::check(const std::string& project, const ResolveContext& base, const RootView& root,
                          const CheckOptions& options, const Solve& solve, CheckReport& report) const {
  Request request{.specs = {project},
                  .policy = options.policy,
                  .hypothesis = options.hypothesis,
                  .explain = false,
                  .warnOfBreaks = false};
  const MavenProject& build = *projectOf(request);
  for (const Reactor::Module* module : Reactor::withModules(build.reactor().project())) {
    const std::string& file = request.specs.front() = module->pom->file;
    const ProjectSearch search(build, root, base, request, false);
    addToReport(report, file, search.resolve(solve));
    ++report.modules;
    std::ranges::move(search.divergences(options.gates), std::back_inserter(report.divergences));
  }
}

bool MavenOnDemand::writeFingerprint(RecordWriter& writer) const {
  Fingerprint whole;
  repositories_.forEach([&](const auto& sources) { sources->addFingerprintTo(whole); });
  projects_.forEach([&](const auto& project) { project->addFingerprintTo(whole); });
  whole.collapse(fetcher_.folder());
  return whole.write(writer);
}

void MavenOnDemand::download(std::span<const Description> packages, const Request& request) {
  const MavenProject* project = projectOf(request);
  MavenSources& sources = project != nullptr ? project->sources() : repositories(request);
  const maven::Library& library = libraryOf(request);
  std::vector<const maven::Artifact*> artifacts;
  for (const Description& package : packages) artifacts.push_back(library.find(package.name, package.version));
  sources.download(artifacts);
}

/// Only the archive comes from the sources; all else is as the lock file recorded it.
std::vector<std::optional<Description>> MavenOnDemand::obtain(std::span<const InstalledPackage> packages) {
  MavenSources& sources = repositories();
  std::vector<const maven::Artifact*> artifacts(packages.size());
  sources.overlap(packages.size(),
                  [&](std::size_t at) { artifacts[at] = sources.find(packages[at].name, packages[at].version); });
  std::vector<const maven::Artifact*> sound;
  for (const maven::Artifact* artifact : artifacts) {
    if (artifact == nullptr) continue;
    if (!artifact->defect.empty()) throw InputError(artifact->label() + " " + artifact->defect);
    sound.push_back(artifact);
  }
  sources.download(sound);
  std::vector<std::optional<Description>> found(packages.size());
  for (std::size_t at = 0; at < packages.size(); ++at) {
    if (artifacts[at] == nullptr) continue;
    const MavenArchive archive = sources.archiveOf(*artifacts[at]);
    if (!archive.defect.empty()) throw InputError(artifacts[at]->label() + " " + archive.defect);
    const InstalledPackage& package = packages[at];
    found[at] = {.name = package.name,
                 .version = package.version,
                 .format = package.format,
                 .exclusive = true,
                 .files = package.files,
                 .location = archive.location,
                 .digest = archive.digest,
                 .properties = package.properties};
  }
  return found;
}

}  // namespace farsolve
