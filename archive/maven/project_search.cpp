#include "archive/maven/project_search.hpp"

#include <fmt/format.h>

#include "adl/maven/convergence.hpp"
#include "archive/linkage/project_classes.hpp"
#include "archive/maven/closures.hpp"
#include "archive/maven/installed.hpp"
#include "archive/maven/search.hpp"
#include "archive/maven/warnings.hpp"
#include "resolver/catalog/wording.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

using maven::Artifact;
using maven::EffectiveDependency;

/// What a message calls the project that a spec names.
std::string projectName(const std::string& spec) {
  return std::filesystem::path(projectFileOf(spec)).lexically_normal();
}

/// An artifact that is asked for beside the project fails twice: as a spec, and as a dependency of the project.
void dropRepeatedReasons(Problem& problem) {
  std::set<std::string> causes;
  const auto isRepeated = [&](const Reason& reason) { return !causes.insert(reason.cause).second; };
  if (std::erase_if(problem.reasons, isRepeated) == 0) return;
  problem.summary.clear();
  for (const Reason& reason : problem.reasons) problem.summary += (problem.summary.empty() ? "" : " ") + reason.summary;
}

}  // namespace

ProjectSearch::ProjectSearch(const MavenProject& project, const RootView& root, const ResolveContext& base,
                             Request request, bool withModules)
    : project_(project),
      request_(std::move(request)),
      layers_(root, project.sources(), project, base, request_.policy),
      lookup_(layers_.installed(), &project, request_.policy, maven::ArtifactLookup::Precedence::library) {
  readSpecs(withModules);
  for (const MavenProject::Module* module : modules_) addGraph(*module, module == modules_.front());
  layArtifacts();
}

void ProjectSearch::readSpecs(bool withModules) {
  std::vector<RootDependency> unused;
  warnings_ = followRelocations(request_, unused, layers_);
  for (const auto* specs : {&request_.specs, &request_.policy.overrides}) {
    for (const std::string& spec : *specs) {
      if (const std::string file = projectFileOf(spec); !file.empty()) {
        const MavenProject::Module* module = project_.reactor().moduleAt(file);
        if (module == nullptr)
          throw InputError({file}, "a root holds one project, and this is no module of the same build as " +
                                       project_.reactor().project().pom->file);
        appendOnce(specs_, spec);
        for (const MavenProject::Module* each : withModules ? Reactor::withModules(*module) : std::vector{module})
          appendOnce(modules_, each);
      } else if (const std::optional<RootDependency> asked =
                     rootDependencyOf(spec, *layers_.base().catalog, project_)) {
        // If there is no such version, the spec itself fails, and is explained as it would be without a project.
        const std::vector<std::string> versions = candidatesFor(*asked, layers_.lookup(), request_.policy);
        edits_.push_back({{asked->name, versions.empty() ? "" : versions.front()}, specs != &request_.specs});
      }
    }
  }
}

bool ProjectSearch::isDeclared(const std::string& name) const {
  return std::ranges::any_of(modules_, [&](const MavenProject::Module* module) {
    return std::ranges::count(project_.modelOf(*module).needs, name, &EffectiveDependency::name) != 0;
  });
}

/// An artifact that is asked for beside the project counts as if the POM were edited: a dependency that it declares
/// gets that version and keeps its exclusions, and any other joins the first module at the end.
void ProjectSearch::addGraph(const MavenProject::Module& module, bool takesNewcomers) {
  const MavenProject::Model& model = project_.modelOf(module);
  std::vector<EffectiveDependency> needs = model.needs;
  const maven::Management* management = &model.management;
  for (const auto& [edit, overrides] : edits_) {
    if (edit.version.empty()) continue;
    if (takesNewcomers && !isDeclared(edit.name)) needs.push_back(edit);
    for (EffectiveDependency& need : needs) {
      if (need.name != edit.name) continue;
      need.version = edit.version;
      if (need.scope == maven::DependencyScope::system || !isOnClassPath(need.scope, request_.policy.scope))
        need.scope = maven::DependencyScope::compile;
    }
    if (!overrides) continue;
    maven::Management& pinned = managements_.emplace_back(*management);
    pinned[edit.name].rule.version = edit.version;
    management = &pinned;
  }
  const maven::DependencyGraph& graph = graphs_.emplace_back(needs, *management, request_.policy.prune, lookup_);
  // Maven would let a range overrule the edit. But the user has asked for that version, so the two are a conflict.
  bool isOverruled = false;
  for (const maven::DependencyGraph::Edge& edge : graph.edges()) {
    const auto isIt = [&](const Edit& edit) { return edit.need.name == edge.need->name && !edit.need.version.empty(); };
    if (edge.from != 0 || edge.to == maven::DependencyGraph::none ||
        graph.nodes()[edge.to].version == edge.need->version || std::ranges::none_of(edits_, isIt)) {
      continue;
    }
    needs[edge.position].version = "[" + edge.need->version + "]";
    isOverruled = true;
  }
  if (!isOverruled) return;
  graphs_.pop_back();
  graphs_.emplace_back(std::move(needs), *management, request_.policy.prune, lookup_);
}

/// None unless every module with sources has been compiled, since a part would hide what the rest uses.
std::vector<std::string> ProjectSearch::compiledFolders() const {
  std::vector<std::string> folders;
  if (request_.policy.checkApi ? request_.policy.checkApi == ApiCheck::off : !request_.warnOfBreaks) return folders;
  std::error_code ignored;
  for (const MavenProject::Module* module : modules_) {
    const std::filesystem::path home = std::filesystem::path(module->pom->file).parent_path();
    if (std::filesystem::is_directory(home / "target/classes", ignored)) {
      folders.push_back(home / "target/classes");
    } else if (std::filesystem::is_directory(home / "src/main", ignored)) {
      return {};
    }
    if (request_.policy.scope == ClassPathScope::test &&
        std::filesystem::is_directory(home / "target/test-classes", ignored))
      folders.push_back(home / "target/test-classes");
  }
  return folders;
}

void ProjectSearch::layArtifacts() {
  std::set<std::string> ownNames;
  for (const MavenProject::Module* module : modules_) {
    if (modules_.size() > 1) ownNames.insert(project_.modelOf(*module).pom.own.name());
  }
  maven::ProjectClassPath path = maven::classPathOf(graphs_, request_.policy.scope, ownNames, lookup_);
  std::ranges::move(path.warnings, std::back_inserter(warnings_));
  std::vector<std::string> rebuilt;
  for (const Artifact* artifact : path.order) {
    if (layers_.isNewBuild(*artifact) && !layers_.isHeld(artifact->name)) rebuilt.push_back(artifact->name);
    const Artifact* present = lookup_.installed(artifact->name);
    // The project says which version it wants, as a request for that version would.
    if (present != nullptr && maven::isOlder(artifact->version, present->version))
      request_.policy.allowDowngrade = true;
  }
  layers_.retireBuilds(rebuilt);

  // What else the root has, or could need for other packages of the request, moves along with the project's versions.
  maven::Versions others = mavenRoots(*layers_.base().catalog, layers_.base().installed);
  std::erase_if(others, [&](const auto& root) { return path.roots.contains(root.first); });
  maven::Versions newcomers;
  for (const RootDependency& required : requiredByOtherFormats(layers_.base(), request_, specs_)) {
    const std::vector<std::string> versions = candidatesFor(required, layers_.lookup(), request_.policy);
    if (!versions.empty() && !path.versions.contains(required.name) && !others.contains(required.name))
      others[required.name] = newcomers[required.name] = versions.front();
  }
  const maven::Closures rest =
      others.empty() ? maven::Closures() : maven::settle(others, newcomers, layers_.lookup(), path.versions);
  for (const auto& [artifact, needs] : rest.tree) path.tree[artifact].insert(needs.begin(), needs.end());
  for (const Artifact* artifact : path.disputed) path.tree.try_emplace(artifact);
  path.roots.merge(exclusionsOf(rest, layers_.lookup()));
  for (const auto& [artifact, needs] : rest.tree) path.versions.emplace(artifact->name, artifact->version);

  // A range that the installed version meets would let the solver keep that.
  const auto read = [&](const Artifact&, const EffectiveDependency& need) {
    const auto taken = path.versions.find(need.name);
    if (taken == path.versions.end()) return std::vector{need.version};
    const Artifact* present = need.isRange() ? lookup_.installed(need.name) : nullptr;
    const bool mustMove = present != nullptr && present->version != taken->second && need.isMetBy(taken->second);
    return std::vector{need.isRange() && !mustMove ? need.version : taken->second};
  };
  std::vector<Description> packages = layers_.describe(path.tree, read, path.roots);
  for (const std::string& spec : specs_)
    setCompiledFolders(packages.emplace_back(maven::describeProject(projectName(spec), path.needs, read)),
                       compiledFolders());
  std::set<std::string> absent = absentFrom(path.tree);
  for (const EffectiveDependency& need : path.needs) absent.insert(need.name);
  for (const Artifact* artifact : path.order) absent.erase(artifact->name);
  for (const Edit& edit : edits_) {
    if (edit.need.version.empty() && !path.versions.contains(edit.need.name)) absent.insert(edit.need.name);
  }
  for (const std::string& name : absent) {
    const auto isDisputed = [&](const Artifact* each) { return each->name == name; };
    if (std::ranges::none_of(path.disputed, isDisputed))
      std::ranges::move(layers_.sketchNeighbours(name), std::back_inserter(packages));
  }

  context_ = layers_.lay(std::move(packages));
  context_.compiledWith = [this, ofArtifact = context_.compiledWith](const PackageView& package) {
    if (package.format() != projectFormat) return ofArtifact(package);
    std::vector<EffectiveDependency> needs;
    for (const MavenProject::Module* module : modules_)
      std::ranges::copy(project_.modelOf(*module).needs, std::back_inserter(needs));
    return std::optional(project_.sources().compiledWith(needs, request_.policy.scope));
  };
  if (!project_.ownSources().empty())
    context_.sourceNames.assign(project_.ownSources().begin(), project_.ownSources().end());
  for (const std::string& spec : specs_) context_.files[spec] = findExactly(*context_.catalog, projectName(spec), "");
  for (const Artifact* artifact : path.order) context_.classPathOrder.push_back(artifact->name);
  context_.closures = namesOf(rest);
  sortUnique(context_.closures.emplace_back(context_.classPathOrder));
}

Verdict ProjectSearch::resolve(const OnDemandSource::Solve& solve) const {
  Verdict verdict = solve(context_, request_);
  if (auto* problem = std::get_if<Problem>(&verdict)) {
    if (!edits_.empty()) dropRepeatedReasons(*problem);
    if (const std::vector<std::string>& asked = project_.ownSources();
        (!asked.empty() || project_.isOffline()) && request_.explain) {
      problem->fixes.push_back({fmt::format("The sources are those of Maven's settings and the project: {}{}.",
                                            asked.empty() ? "none" : listOf(asked, asked.size()),
                                            project_.isOffline() ? "; they say to stay offline" : "")});
    }
  }
  Plan* plan = std::get_if<Plan>(&verdict);
  if (plan == nullptr) return verdict;
  if (!layers_.restoreVersions(*plan))
    throw RefusalError("A new build of an installed artifact cannot take its place.");
  plan->warnings.insert(plan->warnings.begin(), warnings_.begin(), warnings_.end());
  addMavenWarnings(*plan, request_, layers_);
  for (const std::string& pattern : request_.policy.prune) {
    const auto isCut = [&](const EffectiveDependency& need) { return maven::excludes(pattern, need.name); };
    const auto declares = [&](const MavenProject::Module* each) {
      return std::ranges::any_of(project_.modelOf(*each).needs, isCut);
    };
    if (std::ranges::none_of(modules_, declares)) warnIfNothingIsPruned(*plan, pattern, layers_);
  }
  return verdict;
}

std::vector<Divergence> ProjectSearch::divergences(std::span<const Gate> gates) const {
  return maven::divergencesIn(graphs_.front(), request_.policy.scope, gates, projectName(specs_.front()));
}

}  // namespace farsolve
