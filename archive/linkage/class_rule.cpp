#include "archive/linkage/class_rule.hpp"

#include <fmt/format.h>

#include "archive/linkage/class_collisions.hpp"
#include "archive/linkage/package_classes.hpp"
#include "archive/linkage/plan_review.hpp"
#include "archive/linkage/review_summary.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/imports.hpp"
#include "resolver/plan/slice.hpp"

namespace farsolve {
namespace {

bool movesClasses(const Task& task, const Selection& selection) {
  const auto arrives = [&](PackageId id) { return !task.isInstalled(id) && hasClasses(task.catalog()[id]); };
  const auto leaves = [&](const Installed& each) {
    return !selection.has(each.id) && hasClasses(task.catalog()[each.id]);
  };
  return std::ranges::any_of(selection.members(), arrives) || std::ranges::any_of(task.context->installed, leaves);
}

bool isFragment(const PackageView& package) {
  return std::ranges::any_of(package.requirements(),
                             [](const RequirementRecord& each) { return each.visibility == Visibility::host; });
}

/// The packages outside the plan whose arrival could mend a break, because they have one of its classes. Other versions
/// of what it rests on are in the basis already, as far as they would be seen; a bundle sees no newcomer but a
/// fragment.
std::vector<PackageId> menders(const Slice& slice, const Selection& selection, PlanReview& review,
                               const Breakage& breakage) {
  const Catalog& catalog = slice.task().catalog();
  std::vector<PackageId> found;
  for (sat::Var var = 0; var < slice.formula().vars(); ++var) {
    const PackageId id = slice.packageOf(var);
    if (id == noId || selection.has(id) || (catalog[breakage.consumer]->wired && !isFragment(catalog[id]))) continue;
    const auto isNamesake = [&](PackageId other) { return catalog[other].name() == catalog[id].name(); };
    const auto defines = [&](std::string_view name) { return review.classes().of(id).find(name) != nullptr; };
    if (std::ranges::none_of(breakage.basis.present, isNamesake) && std::ranges::any_of(breakage.classes, defines))
      found.push_back(id);
  }
  return found;
}

/// `basis` as a nogood about the packages in `first`.
Nogood nogoodOf(Basis basis, std::span<const PackageId> first, Nogood::Kind kind, std::string text,
                std::string advice) {
  std::erase_if(basis.present, [&](PackageId id) { return contains(first, id); });
  basis.present.insert(basis.present.begin(), first.begin(), first.end());
  return {std::move(basis.present), kind, std::move(text), std::move(advice), std::move(basis.wires),
          std::move(basis.absent)};
}

std::string rebuildAdvice(const PackageView& consumer) {
  return fmt::format("Rebuild {} against what it is to run with.", consumer.name());
}

std::size_t countBreaks(PlanReview review) {
  std::size_t count = 0;
  for (const Breakage& breakage : review.breakages()) count += breakage.breaks.size();
  return count;
}

class ClassRule : public LazyRule {
 public:
  ClassRule(const ClassIndexCache& classIndexes, const Reporter& reporter)
      : classIndexes_(classIndexes), reporter_(reporter), summaries_(classIndexes) {}

  [[nodiscard]] bool needsWiring() const override { return true; }

  [[nodiscard]] std::vector<Nogood> violations(const Slice& slice, const Selection& selection) const override {
    const Task& task = slice.task();
    const Policy& policy = task.policy;
    std::vector<Nogood> found;
    if (!policy.allowCollisions) found = classCollisions(task, selection, classIndexes_, JarPairs::ofDifferentClosures);
    if (!found.empty() || policy.checkApi == ApiCheck::off) return found;
    const bool followsImports = task.imports == Task::Imports::followed;
    const bool watchesOrder =
        !policy.allowCollisions && !task.context->closures.empty() && (policy.checkApi || !task.isInBulk);
    if (!(followsImports || watchesOrder || policy.checkApi == ApiCheck::enforce) || !movesClasses(task, selection))
      return found;
    if (followsImports) found = unsatisfiedImports(slice, selection);
    if (!found.empty()) return found;
    if (policy.checkApi == ApiCheck::enforce) return breaks(task, selection, &slice);
    return watchesOrder ? harmfulOrders(task, selection) : found;
  }

  [[nodiscard]] std::vector<Nogood> objections(const Task& task, const Selection& selection) const override {
    if (task.policy.checkApi != ApiCheck::enforce || !movesClasses(task, selection)) return {};
    return breaks(task, selection, nullptr);
  }

  [[nodiscard]] std::vector<std::string> warnings(const Task& task, const Selection& selection,
                                                  bool linkage) const override {
    if (!movesClasses(task, selection)) return {};
    ReviewSummary summary;
    if (linkage) {
      summary = summaries_.of(task, selection);
      if (task.policy.apiScope == ApiScope::reachable) reporter_.detail([&] { return unreached(task, selection); });
    } else if (task.policy.allowCollisions || (!task.context->closures.empty() && !task.isInBulk)) {
      summary.collisions = collisionWarnings(task, selection, classIndexes_);
    }
    std::vector<std::string> lines = std::move(summary.collisions);
    const std::vector<PackageId> jars = classPathOf(task, selection);
    const auto count = std::ranges::count_if(jars, [&](PackageId id) { return !isAtHand(task.catalog()[id]); });
    if (count != 0 && jars.size() > 1) lines.push_back(notChecked("Class collisions were", count));
    std::ranges::move(summary.linkage, std::back_inserter(lines));
    return lines;
  }

 private:
  /// Without a slice, nothing could mend them.
  [[nodiscard]] std::vector<Nogood> breaks(const Task& task, const Selection& selection, const Slice* slice) const {
    if (const std::optional<ReviewSummary> known = summaries_.recall(task, selection); known && !known->hasBreaks)
      return {};
    PlanReview review(task, selection, classIndexes_, extentOf(task.policy));
    const std::vector<Breakage> breakages = review.breakages();
    if (slice != nullptr && !review.classes().errors().empty()) throw InputError(review.classes().errors().front());
    std::vector<Nogood> found;
    for (const Breakage& breakage : breakages) {
      const std::set<std::size_t>& onTheWay = breakage.breaks.front().origins;
      Basis basis = breakage.basis;
      basis.add({{onTheWay.begin(), onTheWay.end()}});
      if (slice != nullptr) basis.add({.absent = menders(*slice, selection, review, breakage)});
      found.push_back(nogoodOf(std::move(basis), std::array{breakage.consumer}, Nogood::Kind::linkage,
                               review.describe(breakage), rebuildAdvice(task.catalog()[breakage.consumer])));
    }
    return found;
  }

  [[nodiscard]] std::vector<Nogood> harmfulOrders(const Task& task, const Selection& selection) const {
    std::optional<ReviewSummary> summary = summaries_.recall(task, selection);
    if (!summary && !classCollisions(task, selection, classIndexes_, JarPairs::all).empty())
      summary = summaries_.of(task, selection);
    if (!summary || !summary->hasHarmfulOrder) return {};
    PlanReview review(task, selection, classIndexes_, extentOf(task.policy));
    std::vector<Nogood> found;
    for (const Breakage& breakage : review.breakages()) {
      std::optional<HarmfulOrder> order = review.harmfulOrder(breakage);
      if (!order) continue;
      found.push_back(
          nogoodOf(std::move(order->basis), std::array{order->front, order->behind}, Nogood::Kind::classCollision,
                   std::move(order->text),
                   fmt::format("Leave {0} out, as with --prune {0}.", task.catalog()[order->front].name())));
    }
    return found;
  }

  [[nodiscard]] std::vector<Nogood> unsatisfiedImports(const Slice& slice, const Selection& selection) const {
    const Task& task = slice.task();
    const Catalog& catalog = task.catalog();
    PlanReview review(task, selection, classIndexes_, PlanReview::Extent::imports);
    std::vector<Nogood> found;
    for (const Breakage& breakage : review.breakages()) {
      if (breakage.provider == noId ||
          task.unsatisfiedImports.contains({breakage.consumer, catalog[breakage.provider].name()}))
        continue;
      Basis basis = breakage.basis;
      basis.add({.absent = menders(slice, selection, review, breakage)});
      found.push_back(nogoodOf(std::move(basis), std::array{breakage.consumer, breakage.provider},
                               Nogood::Kind::unsatisfied, review.describe(breakage),
                               rebuildAdvice(catalog[breakage.consumer])));
    }
    return found;
  }

  [[nodiscard]] std::string unreached(const Task& task, const Selection& selection) const {
    const std::size_t all = countBreaks({task, selection, classIndexes_, PlanReview::Extent::all});
    const std::size_t reached = countBreaks({task, selection, classIndexes_, PlanReview::Extent::reachable});
    if (all <= reached) return {};
    return fmt::format("{} more break{} in code that the requested packages do not reach; --api-scope all shows {}",
                       all - reached, all - reached == 1 ? " is" : "s are", all - reached == 1 ? "it" : "them");
  }

  const ClassIndexCache& classIndexes_;
  const Reporter& reporter_;
  ReviewSummaries summaries_;
};

}  // namespace

std::shared_ptr<const LazyRule> makeClassRule(const ClassIndexCache& classIndexes, const Reporter& reporter) {
  return std::make_shared<ClassRule>(classIndexes, reporter);
}

std::vector<std::string> unmetImports(const ResolveContext& context, const ClassIndexCache& classIndexes) {
  if (!context.catalog->seeks(importSpace)) return {};
  const Task task(context, context.defaults);
  const Selection root = installedSelection(context, task.installedAt);
  PlanReview review(task, root, classIndexes, PlanReview::Extent::present);
  std::vector<std::string> faults;
  for (const Breakage& breakage : review.breakages()) {
    if (breakage.provider == noId && hasImports(task.catalog(), breakage.consumer))
      faults.push_back(review.describe(breakage));
  }
  return faults;
}

}  // namespace farsolve
