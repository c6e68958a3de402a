#include "archive/linkage/plan_judge.hpp"

#include <fmt/format.h>

#include "archive/linkage/plan_review.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/slice.hpp"

namespace farsolve {
namespace {

constexpr std::size_t classesShown = 3;

bool movesClasses(const Task& task, const Selection& selection) {
  const auto arrives = [&](PackageId id) { return hasClasses(task.catalog()[id]) && !task.isInstalled(id); };
  const auto leaves = [&](const Installed& each) {
    return !selection.has(each.id) && hasClasses(task.catalog()[each.id]);
  };
  return std::ranges::any_of(selection.members(), arrives) || std::ranges::any_of(task.situation->installed, leaves);
}

bool isFragment(const PackageView& package) {
  return std::ranges::any_of(package.requirements(),
                             [](const RequirementRecord& each) { return each.sight == Sight::host; });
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
    const auto defines = [&](const std::string& name) { return review.classesOf(id).find(name) != nullptr; };
    if (std::ranges::none_of(breakage.basis.present, isNamesake) && std::ranges::any_of(breakage.classes, defines))
      found.push_back(id);
  }
  return found;
}

class ClassJudge : public ContentJudge {
 public:
  explicit ClassJudge(const Harvests& harvests) : harvests_(harvests) {}

  [[nodiscard]] std::vector<Nogood> nogoods(const Slice& slice, const Selection& selection) const override {
    const Task& task = slice.task();
    std::vector<Nogood> found;
    if (!task.policy.allowCollisions) found = collisions(task, selection);
    if (!found.empty() || task.policy.checkApi != ApiCheck::enforce || !movesClasses(task, selection)) return found;
    PlanReview review(task, selection, harvests_);
    const std::vector<Breakage> breakages = review.breakages();
    if (!review.errors().empty()) throw InputError(review.errors().front());
    for (const Breakage& breakage : breakages) {
      Basis basis = breakage.basis;
      basis.add({.absent = menders(slice, selection, review, breakage)});
      std::iter_swap(basis.present.begin(), std::ranges::find(basis.present, breakage.consumer));
      found.push_back(
          {basis.present, "linkage", review.describe(breakage),
           fmt::format("Rebuild {} against what it is to run with.", task.catalog()[breakage.consumer].name()),
           basis.ties, basis.absent});
    }
    return found;
  }

  [[nodiscard]] std::vector<std::string> warnings(const Task& task, const Selection& selection,
                                                  bool linkage) const override {
    std::vector<std::string> lines;
    if (!movesClasses(task, selection)) return lines;
    for (const Nogood& collision : collisions(task, selection)) {
      lines.push_back(
          fmt::format("{}; {} goes in front.", collision.text, task.catalog()[collision.packages.front()].label()));
    }
    if (!linkage) return lines;
    PlanReview review(task, selection, harvests_);
    for (const Breakage& breakage : review.breakages()) lines.push_back(review.describe(breakage) + ".");
    if (const std::vector<InputError>& errors = review.errors(); !errors.empty()) {
      lines.push_back(fmt::format("Linkage was not checked in full: {}{}.", errors.front().what(),
                                  errors.size() == 1 ? "" : fmt::format(" ({} packages are damaged)", errors.size())));
    }
    if (const std::size_t count = review.absent().size(); count != 0) {
      lines.push_back(fmt::format("Linkage was not checked for {} package{} not at hand.", count,
                                  count == 1 ? " whose archive is" : "s whose archives are"));
    }
    return lines;
  }

 private:
  /// Only those with a new jar, which is then the first of the pair.
  [[nodiscard]] std::vector<Nogood> collisions(const Task& task, const Selection& selection) const {
    const std::vector<PackageId> jars = classPathOf(task, selection);
    std::vector<Nogood> found;
    for (std::size_t at = 0; at < jars.size() && !task.isInstalled(jars[at]); ++at) {
      const PackageView first = task.catalog()[jars[at]];
      for (const PackageId other : std::span(jars).subspan(at + 1)) {
        const PackageView second = task.catalog()[other];
        const std::vector<std::string> classes =
            jvm::collidingClasses(harvestOf(harvests_, first), harvestOf(harvests_, second));
        if (classes.empty()) continue;
        found.push_back({{first.id(), other},
                         "class-collision",
                         fmt::format("{} and {} both define {} class{} with different bytes ({}{})", first.label(),
                                     second.label(), classes.size(), classes.size() == 1 ? "" : "es",
                                     fmt::join(std::span(classes).first(std::min(classes.size(), classesShown)), ", "),
                                     classes.size() > classesShown ? ", ..." : "")});
      }
    }
    return found;
  }

  const Harvests& harvests_;
};

}  // namespace

std::shared_ptr<const ContentJudge> makeClassJudge(const Harvests& harvests) {
  return std::make_shared<ClassJudge>(harvests);
}

}  // namespace farsolve
