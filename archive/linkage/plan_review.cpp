#include "archive/linkage/plan_review.hpp"

#include <fmt/format.h>

#include "adl/classfile/names.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/imports.hpp"
#include "resolver/plan/wires.hpp"

namespace farsolve {
namespace {

Selection wiredRoot(const Task& task) {
  Selection root = installedSelection(*task.context, task.installedAt);
  JavaPackageIds javaPackages(task.catalog());
  wireUp(task, javaPackages, root);
  return root;
}

std::vector<jvm::AcceptedBreak> acceptedBy(const Policy& policy) {
  const std::string& file = policy.apiIgnoreFile;
  return file.empty() ? std::vector<jvm::AcceptedBreak>()
                      : jvm::readAcceptedBreaks(readFile(file, limits::description), file);
}

std::string sentenceOf(const jvm::ReachedFinding& trouble, std::size_t more = 0) {
  const LinkFinding& words = trouble.finding.words;
  const std::string subject = words.from == words.reference
                                  ? words.from + " cannot be loaded, as"
                                  : fmt::format("{} needs {}, but", words.from, words.reference);
  return fmt::format("{} {} ({}{})", subject, words.cause, words.error,
                     more == 0 ? "" : fmt::format(", and {} more", more));
}

std::string wayTo(const jvm::ReachedFinding& trouble) {
  return trouble.path.empty() ? "" : fmt::format(". It is reached by {}", fmt::join(trouble.path, " → "));
}

}  // namespace

PlanReview::Extent extentOf(const Policy& policy) {
  return policy.apiScope == ApiScope::all ? PlanReview::Extent::all : PlanReview::Extent::reachable;
}

PlanReview::PlanReview(const Task& task, const Selection& selection, const ClassIndexCache& classIndexes, Extent extent)
    : task_(task),
      catalog_(task.catalog()),
      selection_(selection),
      extent_(extent),
      classes_(task, selection, classIndexes, extent == Extent::imports),
      loaders_(classes_.loadersOf(selection)),
      absentClasses_(task, selection, classes_, loaders_),
      before_(wiredRoot(task)),
      accepted_(acceptedBy(task.policy)),
      isUsed_(accepted_.size()) {}

/// An installed bundle is left out unless some chain of its wires changes, or an accepted break may be its own.
std::vector<PackageId> PlanReview::consumers() const {
  IdMap touched = positionsOf(incomingOf(task_, selection_));
  for (bool isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const WireRef& wire : selection_.wiring) {
      const bool changes =
          (wire.provider != noId && touched.has(wire.provider)) || !std::ranges::binary_search(before_.wiring, wire);
      if (changes) isGrowing |= touched.insert(wire.package).second;
    }
  }
  std::vector<PackageId> consumers;
  std::ranges::copy_if(selection_.members(), std::back_inserter(consumers), [&](PackageId id) {
    if (extent_ == Extent::imports) return hasImports(catalog_, id);
    return hasClasses(catalog_[id]) && (!catalog_[id]->wired || touched.has(id) || !accepted_.empty());
  });
  catalog_.sort(consumers);
  return consumers;
}

std::vector<jvm::ReachedFinding> PlanReview::findingsIn(const Selection& selection,
                                                        std::span<const PackageId> consumers, PlanLoaders& loaders) {
  if (extent_ == Extent::reachable || extent_ == Extent::present)
    return reachedFindings(task_, selection, consumers, classes_, loaders);
  std::vector<jvm::ReachedFinding> findings;
  jvm::Linker linker;
  for (const PackageId consumer : consumers) {
    for (const jvm::ClassInfo& type : classes_.of(consumer).classes) {
      const jvm::Loaded loaded = loaders.of(consumer).find(type.name);
      if (loaded.info != &type) continue;  // shadowed, so never loaded
      for (jvm::Finding& finding : linker.check(loaded)) {
        if (finding.mayBreak()) findings.push_back({loaded, std::move(finding)});
      }
    }
  }
  return findings;
}

bool PlanReview::isAccepted(const LinkFinding& finding) {
  bool isCovered = false;
  for (std::size_t at = 0; at < accepted_.size(); ++at) {
    if (accepted_[at].covers(finding)) isCovered = isUsed_[at] = true;
  }
  return isCovered;
}

std::vector<jvm::AcceptedBreak> PlanReview::staleEntries() const {
  std::vector<jvm::AcceptedBreak> stale;
  for (std::size_t at = 0; at < accepted_.size(); ++at) {
    if (!isUsed_[at]) stale.push_back(accepted_[at]);
  }
  return stale;
}

/// Whether the root has this break already. Code that only the plan comes to has none.
bool PlanReview::isOld(PackageId consumer, const LinkFinding& finding, std::span<const PackageId> consumers) {
  if (!task_.isInstalled(consumer) || extent_ == Extent::present) return false;
  if (!breaksBefore_) {
    std::vector<PackageId> present;
    for (const Installed& each : task_.context->installed) {
      const bool goes = !selection_.has(each.id) && extent_ == Extent::reachable && hasClasses(catalog_[each.id]);
      if (goes || contains(consumers, each.id)) present.push_back(each.id);
    }
    PlanLoaders loaders = classes_.loadersOf(before_);
    breaksBefore_.emplace();
    for (const jvm::ReachedFinding& each : findingsIn(before_, present, loaders))
      breaksBefore_->emplace(each.finding.words.from, each.finding.words.reference);
  }
  return breaksBefore_->contains({finding.from, finding.reference});
}

Breakage PlanReview::breakageOf(PackageId consumer, const jvm::Finding& finding, const Supplier* former) {
  Breakage breakage{consumer, noId, {{consumer}}};
  std::vector<PackageId> viewers{consumer};
  if (!finding.absent.empty()) breakage.classes.insert(finding.absent);
  for (const jvm::Loaded& type : finding.involved) {
    if (type.origin == jvm::Loaded::platform) continue;
    breakage.classes.insert(type->name);
    appendOnce(viewers, static_cast<PackageId>(type.origin));
  }
  for (const std::string_view name : breakage.classes) breakage.basis.add(loaders_.of(consumer).basisOf(name));
  for (const jvm::Loaded& type : finding.involved) {
    if (type.origin == jvm::Loaded::platform) continue;
    const PlanLoader& loader = loaders_.of(type.origin);
    for (const std::string_view name : breakage.classes) {
      if (loader.find(name)) breakage.basis.add(loader.basisOf(name));
    }
  }
  if (former != nullptr) {
    breakage.basis.add(former->basis);
    appendOnce(viewers, former->package);
  } else if (!finding.absent.empty()) {
    for (const Supplier* each : loaders_.of(consumer).suppliersOfPackage(jvm::packageOf(finding.absent)))
      appendOnce(viewers, each->package);
  }
  const auto isNew = [&](PackageId id) { return !task_.isInstalled(id); };
  const auto blamed = std::find_if(viewers.begin() + 1, viewers.end(), isNew);
  if (viewers.size() > 1) breakage.provider = blamed == viewers.end() ? viewers[1] : *blamed;
  return breakage;
}

std::vector<Breakage> PlanReview::breakages() {
  const std::vector<PackageId> checked = consumers();
  if (extent_ != Extent::imports) classes_.prefetch(checked);
  std::vector<Breakage> all;
  std::map<std::pair<PackageId, Basis>, std::size_t> positions;
  for (jvm::ReachedFinding& each : findingsIn(selection_, checked, loaders_)) {
    const auto consumer = static_cast<PackageId>(each.from.origin);
    jvm::Finding& finding = each.finding;
    if (!finding.absent.empty()) finding.involved.clear();  // so that none of them gets the blame
    const Supplier* former = finding.absent.empty() ? nullptr : absentClasses_.settle(each.from, finding);
    if (isAccepted(finding.words) || finding.verdict != Linkage::breaks || isOld(consumer, finding.words, checked))
      continue;
    Breakage found = breakageOf(consumer, finding, former);
    const auto [position, isNew] = positions.try_emplace({consumer, found.basis}, all.size());
    if (isNew) all.push_back(std::move(found));
    all[position->second].breaks.push_back(std::move(each));
  }
  std::ranges::stable_sort(all, [&](const Breakage& left, const Breakage& right) {
    return listedBefore(catalog_[left.consumer], catalog_[right.consumer]);
  });
  return all;
}

/// Whether a break would be gone with the classes of another package in the place of one member's.
bool PlanReview::linksWith(const jvm::ReachedFinding& trouble, PackageId replaced, PackageId replacement) {
  PlanLoaders loaders = classes_.loadersOf(selection_, replaced, replacement);
  const jvm::Loaded type = loaders.of(trouble.from.origin).find(trouble.from->name);
  return type && std::ranges::none_of(jvm::Linker().check(type), [&](const jvm::Finding& each) {
           return each.mayBreak() && (each.words.reference == trouble.finding.words.reference ||
                                      trouble.finding.words.reference.starts_with(each.words.reference + '.'));
         });
}

std::optional<HarmfulOrder> PlanReview::harmfulOrder(const Breakage& breakage) {
  const PlanLoader& loader = loaders_.of(breakage.consumer);
  for (const jvm::ReachedFinding& trouble : breakage.breaks) {
    for (const jvm::Loaded& type : trouble.finding.involved) {
      if (type.origin == jvm::Loaded::platform || !isOnClassPath(catalog_[type.origin])) continue;
      const auto front = static_cast<PackageId>(type.origin);
      for (const Supplier* other : loader.suppliersOfPackage(jvm::packageOf(type->name))) {
        const jvm::ClassInfo* rival = classes_.of(other->package).find(type->name);
        if (rival == nullptr || rival->digest == type->digest || !linksWith(trouble, front, other->package)) continue;
        Basis basis = breakage.basis;
        basis.add({{trouble.origins.begin(), trouble.origins.end()}});
        return HarmfulOrder{front, other->package,
                            fmt::format("{} shadows {} of {}: {}{}", catalog_[front].label(), jvm::javaName(type->name),
                                        catalog_[other->package].label(), sentenceOf(trouble), wayTo(trouble)),
                            std::move(basis)};
      }
    }
  }
  return std::nullopt;
}

std::string PlanReview::history(const Breakage& breakage) {
  if (breakage.provider == noId) return {};
  const std::vector<PackageId> versions = catalog_.named(catalog_[breakage.provider].name());
  PackageId since = breakage.provider;
  for (auto older = std::ranges::find(versions, since) + 1; older < versions.end(); since = *older++) {
    if (classes_.of(*older).classes.empty()) break;
    if (!linksWith(breakage.breaks.front(), breakage.provider, *older)) continue;
    const bool isLoss = breakage.breaks.front().finding.words.error.starts_with("No");
    return fmt::format("; it {} in {}, after {}", isLoss ? "went away" : "changed", catalog_[since].label(),
                       catalog_[*older].version());
  }
  return {};
}

std::string PlanReview::describe(const Breakage& breakage) {
  const jvm::ReachedFinding& first = breakage.breaks.front();
  return fmt::format("{} does not link{}: {}{}{}", catalog_[breakage.consumer].label(),
                     breakage.provider == noId ? "" : " with " + catalog_[breakage.provider].label(),
                     sentenceOf(first, breakage.breaks.size() - 1), history(breakage), wayTo(first));
}

}  // namespace farsolve
