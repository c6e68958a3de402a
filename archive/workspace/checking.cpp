#include "archive/workspace/checking.hpp"

#include "adl/link.hpp"
#include "archive/formats/far.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/linkage/visibility.hpp"
#include "archive/net/url.hpp"
#include "archive/projects/readers.hpp"
#include "archive/sources/inventory.hpp"
#include "archive/workspace/open_sources.hpp"
#include "archive/workspace/planning.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"
#include "resolver/planner/planner.hpp"
#include "resolver/survey/installcheck.hpp"

namespace farsolve {
namespace {

/// The packages to solve one at a time: an on-demand source chooses their versions, or their classes may collide.
std::vector<PackageId> solvedApart(const Catalog& catalog, const SourceSet& sources) {
  std::vector<std::string_view> spaces;
  for (const auto& source : sources.onDemand()) {
    if (catalog.seeks(source->space())) spaces.push_back(source->space());
  }
  const auto needsOnDemand = [&](const RequirementRecord& requirement) {
    return std::ranges::any_of(catalog.alternatives(requirement.need),
                               [&](const Atom& atom) { return contains(spaces, atom.space); });
  };
  std::vector<PackageId> found;
  for (const PackageId id : catalog.all()) {
    const PackageView package = catalog[id];
    if ((package->exclusive && sources.onDemandFor(package.format()) != nullptr) || isOnClassPath(package) ||
        (!spaces.empty() && std::ranges::any_of(package.requirements(), needsOnDemand))) {
      found.push_back(id);
    }
  }
  return found;
}

Survey surveyOf(const WorkspaceCore& core, const Policy& policy, const Hypothesis& hypothesis) {
  const ResolveContext base =
      *core.contexts().build({.purpose = ContextInputs::check, .with = hypothesis.with, .policy = &policy});
  Survey survey{base};
  core.contexts().addOnDemand(survey.context,
                              {.extent = Coverage::listable, .policy = &policy, .with = hypothesis.with});
  survey.solvedApart = solvedApart(*survey.context.catalog, core.sourceSet());
  survey.closeUp = [&core, base, policy, hypothesis](const PackageView& package, const auto& suffices) {
    widen(core, core.sourceSet(), base,
          {.specs = {exactSpec(package.name(), package.version())},
           .policy = policy,
           .hypothesis = hypothesis,
           .explain = false},
          suffices);
  };
  return survey;
}

/// A source may have no package in the catalog just because others have them all, so it is then opened alone-> A remote
/// source may be one that cannot be listed, which is of no harm beside other sources.
void requirePackages(const WorkspaceCore& core, const Catalog& catalog, const std::vector<std::string>& imagined) {
  const std::vector<Source>& sources = core.sourceSet().sources();
  std::set<std::size_t> represented;
  for (const PackageId id : catalog.all()) represented.insert(catalog[id]->source);
  std::vector<std::string> doubtful = imagined;
  for (std::size_t at = 0; at < sources.size(); ++at) {
    if (!represented.contains(at)) doubtful.push_back(sources[at].location);
  }
  for (const std::string& location : doubtful) {
    const std::string place = Location::parse(location).place;
    if (isUrl(place) && !represented.empty()) continue;
    const auto alone = openSources({{location}}, core.indexer(), core.fetcher(), core.reporter());
    ResolveContext context{alone->catalog()};
    for (const auto& source : alone->onDemand()) {
      if (context.catalog->all().empty()) source->extend(context, core.view(), {Coverage::listable});
    }
    const bool isYetToFill = !imagined.empty() && !contains(imagined, location);
    if (context.catalog->all().empty() && !isYetToFill)
      throw InputError({location}, "no package was understood in this source: " + whatSourceHolds(place));
  }
  if (represented.empty())
    throw InputError(sources.empty() ? "there is nothing to check; name a source with --repo"
                                     : "the sources offer nothing to check");
}

/// What is wrong with Fractal packages, although it does not keep any of them from being installed.
void warnOfFlaws(const Catalog& catalog, const Reporter& reporter) {
  std::map<std::size_t, std::vector<Description>> contested;  // by source
  for (const PackageId id : catalog.all()) {
    if (catalog[id]->contested && formatNamed(catalog[id].format()).hasDefinitions)
      contested[catalog[id]->source].push_back(catalog[id].describe());
  }
  for (const auto& [source, packages] : contested) {
    for (const std::string& sentence : disagreements(packages)) reporter.warn(sentence);
  }
  for (const std::string& sentence : faultyBindings(catalog)) reporter.warn(sentence);
}

void checkProjectFile(const WorkspaceCore& core, const std::string& file, const CheckOptions& options,
                      CheckReport& report) {
  addToReport(report, file,
              planIn(core, {.specs = {file},
                            .policy = options.policy,
                            .hypothesis = options.hypothesis,
                            .explain = false,
                            .warnOfBreaks = false,
                            .fromScratch = true}));
}

CheckReport checkProjects(const WorkspaceCore& core, const CheckOptions& options) {
  if (options.shard.count > 1) throw InputError("the check of a project cannot be split into shards");
  CheckReport report{.isOfProjects = true};
  for (const std::string& project : options.projects) {
    if (isProjectFileName(project)) {
      checkProjectFile(core, project, options, report);
      continue;
    }
    if (!core.sourceSet().isProject(project)) throw InputError({project}, "it is no project file");
    ResolveContext base = *core.contexts().build({.specs = {&project, 1}, .policy = &options.policy});
    base.installed.clear();
    core.sourceSet().claimant(project)->check(
        project, base, core.view(), options,
        [](const ResolveContext& context, const Request& request) { return resolve(context, request); }, report);
  }
  return report;
}

}  // namespace

CheckReport checkIn(const WorkspaceCore& core, const CheckOptions& options) {
  if (!options.projects.empty()) return checkProjects(core, options);
  const Survey actual = surveyOf(core, options.policy, {});
  const std::optional<Survey> imagined = options.hypothesis.with.empty()
                                             ? std::nullopt
                                             : std::optional(surveyOf(core, options.policy, options.hypothesis));
  const Survey& latest = imagined ? *imagined : actual;
  if (options.needsPackages) requirePackages(core, *latest.context.catalog, options.hypothesis.with);
  warnOfFlaws(*latest.context.catalog, core.reporter());
  return checkSources(actual, latest, options);
}

}  // namespace farsolve
