#include "archive/workspace/planning.hpp"

#include <fmt/format.h>

#include "archive/formats/package_file.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/linkage/review_summary.hpp"
#include "archive/net/url.hpp"
#include "archive/sources/downloads.hpp"
#include "resolver/planner/planner.hpp"

// What the resolver cannot do for a request, since it touches no file: getting its context, letting on-demand sources
// add to that, and downloading. A plan with downloads is made again afterwards, because only then are its files known.
namespace farsolve {
namespace {

/// The generation of a plan that rests on a hypothesis. No root ever reaches it.
constexpr std::uint64_t imaginary = UINT64_MAX;

bool isRemote(const PackageView& package) {
  if (formatNamed(package.format()).readOnDemand) return isUrl(package.location());
  return (isUrl(package.location()) || (package->hasFiles && package.digest().empty())) &&
         needsDownload(package.describe());
}

void countDownloads(Plan& plan) {
  std::size_t unlisted = 0;
  for (const PackageId id : plan.resolution->incoming) {
    const PackageView view = (*plan.resolution->catalog)[id];
    if (!isRemote(view)) continue;
    const Description package = view.describe();
    ++plan.downloads.packages;
    plan.downloads.unsized += package.size == 0 ? 1 : 0;
    plan.downloads.bytes += package.size;
    plan.downloads.unpackedBytes += package.unpackedSize;
    unlisted += package.digest.empty() && package.files.empty() ? 1 : 0;
  }
  if (plan.downloads.packages > 0)
    std::ranges::copy_if(plan.warnings, std::back_inserter(plan.downloads.unchecked), isNotChecked);
  if (unlisted == 0) return;
  plan.warnings.push_back(fmt::format("File collisions were not checked for {} package{} no list of files.", unlisted,
                                      unlisted == 1 ? " whose advert has" : "s whose adverts have"));
  plan.downloads.unchecked.push_back(plan.warnings.back());
}

void finish(Plan& plan, const Request& request, bool isOfProject) {
  countDownloads(plan);
  for (const PackageId id : request.explain ? plan.resolution->incoming : std::vector<PackageId>()) {
    const std::string location((*plan.resolution->catalog)[id].location());
    if (const std::string note = isUrl(location) ? "" : omissionsOfPackage(location); !note.empty())
      plan.warnings.push_back("The " + note + ".");
    const PackageView package = (*plan.resolution->catalog)[id];
    if (formatNamed(package.format()).followsRequest) {
      if (const std::string caveat = package.describe().about[std::string(caveatKey)]; !caveat.empty())
        plan.warnings.push_back(fmt::format("{} {}.", package.label(), caveat));
    }
  }
  const bool isImagined = !request.hypothesis.empty() || request.fromScratch;
  if (!isImagined && !isOfProject && plan.downloads.packages == 0) return;
  auto resolution = std::make_shared<Resolution>(*plan.resolution);
  if (isImagined) resolution->generation = imaginary;
  resolution->request = std::make_shared<Request>(request);
  plan.resolution = std::move(resolution);
}

using Sources = std::span<const std::unique_ptr<OnDemandSource>>;

/// Lets each on-demand source in turn add its packages, and calls `solve` on what the last one offers.
Verdict resolveThrough(Sources sources, const RootView& root, const ResolveContext& base, const Request& request,
                       const OnDemandSource::Solve& solve) {
  if (sources.empty()) return solve(base, request);
  return sources.front()->resolve(base, root, request, [&](const ResolveContext& context, const Request& asked) {
    return resolveThrough(sources.subspan(1), root, context, asked, solve);
  });
}

/// Returns whether some context sufficed.
bool widenThrough(Sources sources, const RootView& root, const ResolveContext& base, const Request& request,
                  const OnDemandSource::Suffices& suffices) {
  if (sources.empty()) return suffices(base);
  bool sufficed = false;
  sources.front()->widen(base, root, request, [&](const ResolveContext& context) {
    return sufficed = widenThrough(sources.subspan(1), root, context, request, suffices);
  });
  return sufficed;
}

/// A fix was tried among the on-demand packages that the failed request had led to, which are not all that the fix
/// leads to. So it is planned again, as its own command would be.
void keepWorkingFixes(const WorkspaceCore& core, const FixRequests& requests, Problem& problem) {
  std::erase_if(problem.fixes, [&](const Fix& fix) {
    const auto request = requests.find(fix.args);
    if (request == requests.end()) return false;
    Request altered = request->second;
    altered.explain = altered.warnOfBreaks = false;
    return !std::holds_alternative<Plan>(planIn(core, altered));
  });
}

/// The command of a fix would lack the project's sources, and the project would not remember it.
void adviseToEdit(const std::string& file, Problem& problem) {
  for (Fix& fix : problem.fixes) {
    if (fix.args.empty() || fix.args.front() != "install") continue;
    fix = {fmt::format("It would work if {} asked for: {}", file, fmt::join(std::span(fix.args).subspan(1), " "))};
  }
}

void noteMarks(Plan& plan, const RootView& root) {
  for (const Installed& package : plan.resolution->after) {
    const PackageView view = (*plan.resolution->catalog)[package.id];
    const InstalledPackage* present = package.askedFor ? root.find(view.name(), view.version()) : nullptr;
    if (present != nullptr && !present->askedFor) plan.marked.push_back(present->label());
  }
}

Plan samePlanAgain(const WorkspaceCore& core, const Plan& plan) {
  Plan again = planOrThrow(planIn(core, *plan.resolution->request));
  if (again.steps != plan.steps) {
    throw RefusalError("The packages that were downloaded call for another plan; resolve again.");
  }
  return again;
}

}  // namespace

const Resolution& resolutionOf(const Plan& plan) {
  if (!plan.resolution) throw InputError("this plan does not come from Workspace::resolve");
  return *plan.resolution;
}

Plan planOrThrow(Verdict verdict) {
  if (const auto* problem = std::get_if<Problem>(&verdict)) throw RefusalError(problem->summary);
  if (const auto* unknown = std::get_if<Unknown>(&verdict)) throw EnvironmentError(unknown->why);
  return std::get<Plan>(std::move(verdict));
}

Question pose(const WorkspaceCore& core, Request request) {
  const Surroundings& around = core.surroundingsOf(request.specs);
  if (around.project && request.command != Command::install)
    throw InputError({around.project->file}, "a project can be installed, but not removed or upgraded");
  if (around.project) {
    around.project->adjust(request.policy);
    if (!around.project->specs.empty()) std::erase(request.specs, around.project->file);
    request.specs.insert(request.specs.begin(), around.project->specs.begin(), around.project->specs.end());
  }
  std::vector<std::string> specs = request.specs;
  specs.insert(specs.end(), request.policy.overrides.begin(), request.policy.overrides.end());
  const bool onlyRemoves = (request.command == Command::remove || request.command == Command::autoremove) &&
                           request.cascade != Cascade::replace;
  std::shared_ptr<const ResolveContext> base = around.contexts->build({.specs = specs,
                                                                       .with = request.hypothesis.with,
                                                                       .policy = &request.policy,
                                                                       .needsSources = !onlyRemoves,
                                                                       .withRoot = !request.fromScratch});
  return {std::move(request), std::move(base), around.sourceSet.get()};
}

Verdict planIn(const WorkspaceCore& core, const Request& given) {
  const Surroundings& around = core.surroundingsOf(given.specs);
  const Question question = pose(core, given);
  const std::shared_ptr<const ResolveContext>& base = question.base;
  for (const auto& [file, id] : base->files) core.view().refuseRebuilt((*base->catalog)[id].describe());

  FixRequests unconfirmed;
  const auto solve = [&](const ResolveContext& context, const Request& asked) {
    Verdict verdict = resolve(context, asked, &context == base.get() ? nullptr : &unconfirmed);
    if (Plan* plan = std::get_if<Plan>(&verdict)) warnOfKeptProperties(context, asked, *plan);
    return verdict;
  };
  Verdict verdict = resolveThrough(around.sourceSet->onDemand(), core.view(), *base, question.request, solve);
  if (Plan* plan = std::get_if<Plan>(&verdict)) {
    finish(*plan, given, around.project.has_value());
    if (given.explain && given.command == Command::install && !given.fromScratch) noteMarks(*plan, core.view());
  }
  if (Problem* problem = std::get_if<Problem>(&verdict)) {
    around.project && !around.project->specs.empty() ? adviseToEdit(around.project->file, *problem)
                                                     : keepWorkingFixes(core, unconfirmed, *problem);
  }
  return verdict;
}

void widen(const WorkspaceCore& core, const SourceSet& sources, const ResolveContext& base, const Request& request,
           const OnDemandSource::Suffices& suffices) {
  widenThrough(sources.onDemand(), core.view(), base, request, suffices);
}

void carryOut(WorkspaceCore& core, Plan plan) {
  if (resolutionOf(plan).generation == imaginary) {
    throw InputError("a plan that rests on a hypothesis cannot be carried out");
  }
  if (plan.downloads.packages > 0 && plan.resolution->generation == core.view().state().generation) {
    core.fetch(*plan.resolution);
    plan = samePlanAgain(core, plan);
  }
  core.apply(*plan.resolution);
}

}  // namespace farsolve
