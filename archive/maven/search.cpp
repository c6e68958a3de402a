#include "archive/maven/search.hpp"

#include <fmt/format.h>

#include "archive/maven/closures.hpp"
#include "archive/maven/installed.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

using maven::Artifact;
using maven::Versions;

/// The members of a plan that are Maven artifacts, or those that are not.
std::multimap<std::string, std::string> membersOf(const Plan& plan, bool maven) {
  std::multimap<std::string, std::string> members;
  for (const Installed& member : plan.resolution->after) {
    const PackageView package = (*plan.resolution->catalog)[member.id];
    if (isMaven(package) == maven) members.emplace(package.name(), package.version());
  }
  return members;
}

bool hasAll(const Verdict& verdict, const Versions& wanted) {
  const Plan* plan = std::get_if<Plan>(&verdict);
  return plan != nullptr && std::ranges::includes(membersOf(*plan, true), wanted);
}

}  // namespace

MavenSearch::MavenSearch(const MavenLayers& layers, const Request& request, std::vector<RootDependency> dependencies)
    : layers_(layers),
      request_(request),
      dependencies_(std::move(dependencies)),
      roots_(mavenRoots(*layers.base().catalog, layers.base().installed)) {
  for (const Installed& installed : layers.base().installed) {
    const PackageView package = (*layers.base().catalog)[installed.id];
    if (isMaven(package) && ((installed.held && installed.within.empty()) || installed.overriding))
      kept_.emplace(package.name(), package.version());
  }
  const maven::Tree before = installedTree(roots_, layers.lookup());
  for (const RootDependency& dependency : dependencies_) {
    if (dependency.cause == RootDependency::required ||
        (dependency.cause == RootDependency::upgraded && kept_.contains(dependency.name)))
      continue;
    const std::vector<std::string> versions = candidatesFor(dependency, layers.lookup(), request.policy);
    const std::string& best = fixed_[dependency.name] = versions.empty() ? "" : versions.front();
    const Artifact* present = layers.lookup().installed(dependency.name);
    // A dependency that is upgraded stays under the exclusions that it came with.
    const bool isReached =
        dependency.cause == RootDependency::upgraded && present != nullptr && before.contains(present);
    if (!best.empty() && !isReached) roots_[dependency.name] = best;
  }
  fixed_.insert(kept_.begin(), kept_.end());
  likeliest_ = maven::settle(roots_, fixed_, layers.lookup());
}

/// For an attempt whose failure nobody will read.
Request MavenSearch::terse() const {
  Request request = request_;
  request.explain = false;
  return request;
}

/// Which artifacts other packages need depends on which of those packages the solver takes.
bool MavenSearch::isGuessable() const {
  return std::ranges::count(dependencies_, RootDependency::required, &RootDependency::cause) == 0 &&
         std::ranges::count(fixed_, "", &Versions::value_type::second) == 0;
}

ResolveContext MavenSearch::contextOf(const maven::Closures& closures, const std::vector<Description>& more) const {
  std::vector<Description> packages =
      layers_.describe(closures.tree, settledIn(closures.tree), exclusionsOf(closures, layers_.lookup()));
  packages.insert(packages.end(), more.begin(), more.end());
  ResolveContext context = layers_.lay(std::move(packages));
  context.closures = namesOf(closures);
  context.classPathOrder = movingOrder(closures, layers_.lookup());
  return context;
}

ResolveContext MavenSearch::contextOf(const Options& options) const {
  ResolveContext context = layers_.lay(options.packages);
  context.closures = options.closures;
  context.classPathOrder = movingOrder(likeliest_, layers_.lookup());
  return context;
}

MavenSearch::Options MavenSearch::everyOption() const {
  const maven::ArtifactLookup& lookup = layers_.lookup();
  std::vector<const Artifact*> roots;
  for (const auto& [name, version] : roots_) {
    if (const Artifact* present = lookup.installed(name)) roots.push_back(present);
  }
  std::vector<std::string> unmet;
  bool isMisspelt = request_.explain && asksForBareName(layers_.base(), request_);
  for (const RootDependency& dependency : dependencies_) {
    std::vector<const Artifact*> versions =
        lookup.findAll(dependency.name, candidatesFor(dependency, lookup, request_.policy));
    if (versions.empty()) unmet.push_back(dependency.name);
    // These show what there is instead, and whether another version would work.
    if (versions.empty() || (dependency.cause == RootDependency::requested && request_.explain)) {
      std::ranges::copy(lookup.neighbours(dependency.name), std::back_inserter(versions));
    }
    isMisspelt |= versions.empty() && dependency.cause == RootDependency::requested;
    for (const Artifact* version : versions) appendOnce(roots, version);
  }
  const maven::Exploration explored = maven::explore(roots, lookup);
  Options options{layers_.describe(explored.tree, openIn(explored, likeliest_.tree), exclusionsOf(explored, lookup)),
                  namesOf(explored)};
  const auto show = [&](std::vector<Description> sketches) {
    std::ranges::move(sketches, std::back_inserter(options.packages));
  };
  for (const std::string& name : absentFrom(explored.tree)) show(layers_.sketchNeighbours(name));
  for (const std::string& name : unmet) show(layers_.sketchNeighbours(name));
  if (isMisspelt) show(layers_.sketch(layers_.sources().contents()));
  return options;
}

/// The solver knows nothing of nearness or of the highest wish. So mediation has another turn, from the roots that
/// the solver took; failing that, it at least works out what is excluded among the solver's versions.
Verdict MavenSearch::refined(Verdict verdict, const std::vector<Description>& options, const Solve& solve) const {
  const Plan* plan = std::get_if<Plan>(&verdict);
  if (plan == nullptr) return verdict;
  const auto members = membersOf(*plan, true);
  const Versions taken(members.begin(), members.end());
  const Versions roots = mavenRoots(*plan->resolution->catalog, plan->resolution->after);
  Versions decided;
  for (const auto& [name, version] : taken) {
    const bool isWanted = std::ranges::count(dependencies_, name, &RootDependency::name) != 0;
    const Artifact* present = layers_.lookup().installed(name);
    const bool isNewRoot = roots.contains(name) && (present == nullptr || present->version != version);
    if ((isWanted && fixed_.contains(name)) || isNewRoot || kept_.contains(name)) decided.emplace(name, version);
  }
  for (const Versions* fixed : {&std::as_const(decided), &taken}) {
    Verdict again = solve(contextOf(maven::settle(roots, *fixed, layers_.lookup()), options), terse());
    if (hasAll(again, decided) && membersOf(std::get<Plan>(again), false) == membersOf(*plan, false)) return again;
  }
  return verdict;
}

Verdict MavenSearch::resolve(const Solve& solve) const {
  if (isGuessable()) {
    Verdict verdict = solve(contextOf(likeliest_, {}), terse());
    if (hasAll(verdict, fixed_) || std::holds_alternative<Unknown>(verdict)) return verdict;
  }
  const Options options = everyOption();
  return refined(solve(contextOf(options), request_), options.packages, solve);
}

std::vector<std::string> followRelocations(Request& request, std::vector<RootDependency>& dependencies,
                                           const MavenLayers& layers) {
  std::vector<std::string> warnings;
  if (request.command != Command::install) return warnings;
  const std::vector<std::string> written = request.specs;
  for (std::string& spec : request.specs) {
    const std::optional<RootDependency> dependency = rootDependencyOf(spec, *layers.base().catalog, layers.library());
    const std::vector<std::string> versions =
        dependency ? candidatesFor(*dependency, layers.lookup(), request.policy) : std::vector<std::string>();
    if (versions.empty()) continue;
    const maven::EffectiveDependency asked{dependency->name, versions.front()};
    const std::optional<maven::EffectiveDependency> home = layers.lookup().followed(asked);
    if (home && home->flaw().empty()) {
      warnings.push_back(
          fmt::format("{} {} has moved to {} {}.", asked.name, asked.version, home->name, home->version));
      spec = home->name + "@" + home->version;
    } else if (maven::isVersionLabel(dependency->range)) {
      spec = asked.name + "@" + asked.version;
    }
  }
  if (request.specs != written)
    dependencies =
        rootDependenciesOf(layers.base(), request, [&]() -> const maven::Library& { return layers.library(); });
  return warnings;
}

void MavenSearch::widen(const OnDemandSource::Suffices& suffices) const {
  if (!isGuessable() || !suffices(contextOf(likeliest_, {}))) suffices(contextOf(everyOption()));
}

}  // namespace farsolve
