#include "archive/workspace/planning.hpp"

#include <fmt/format.h>

#include "archive/net/url.hpp"
#include "archive/sources/downloads.hpp"
#include "resolver/plan/planner.hpp"

namespace farsolve {
namespace {

/// The generation of a plan that rests on a hypothesis. No root ever reaches it.
constexpr std::uint64_t imaginary = UINT64_MAX;

bool isRemote(const PackageView& package) {
  return isUrl(package.location()) || (!package.properties().empty() && needsDownload(package.describe()));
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
  if (unlisted == 0) return;
  plan.warnings.push_back(fmt::format("File collisions were not checked for {} package{} no list of files.", unlisted,
                                      unlisted == 1 ? " whose advert has" : "s whose adverts have"));
}

void finish(Plan& plan, const Request& request) {
  countDownloads(plan);
  if (request.hypothesis.empty() && plan.downloads.packages == 0) return;
  auto resolution = std::make_shared<Resolution>(*plan.resolution);
  if (!request.hypothesis.empty()) resolution->generation = imaginary;
  resolution->request = std::make_shared<Request>(request);
  plan.resolution = std::move(resolution);
}

Plan samePlanAgain(const Site& site, const Plan& plan) {
  Verdict verdict = planIn(site, *plan.resolution->request);
  if (const auto* problem = std::get_if<Problem>(&verdict)) throw RefusalError(problem->summary);
  if (const auto* unknown = std::get_if<Unknown>(&verdict)) throw EnvironmentError(unknown->why);
  if (std::get<Plan>(verdict).steps != plan.steps) {
    throw RefusalError("The packages that were downloaded call for another plan; resolve again.");
  }
  return std::get<Plan>(std::move(verdict));
}

}  // namespace

const Resolution& resolutionOf(const Plan& plan) {
  if (!plan.resolution) throw InputError("this plan does not come from Workspace::resolve");
  return *plan.resolution;
}

Verdict planIn(const Site& site, const Request& request) {
  const auto answer = [&](const Situation& situation) {
    for (const auto& [file, id] : situation.files) site.snapshot().refuseRebuilt((*situation.catalog)[id].describe());
    Verdict verdict = resolve(situation, request);
    if (Plan* plan = std::get_if<Plan>(&verdict)) warnOfKeptProperties(situation, request, *plan);
    return verdict;
  };
  Verdict verdict = site.within(request.specs, request.hypothesis.with, request.policy.defines, answer);
  if (Plan* plan = std::get_if<Plan>(&verdict)) finish(*plan, request);
  return verdict;
}

void carryOut(Site& site, Plan plan) {
  if (resolutionOf(plan).generation == imaginary) {
    throw InputError("a plan that rests on a hypothesis cannot be carried out");
  }
  if (plan.resolution->request && plan.resolution->generation == site.snapshot().state().generation) {
    site.fetch(*plan.resolution);
    plan = samePlanAgain(site, plan);
  }
  site.apply(*plan.resolution);
}

}  // namespace farsolve
