#include "archive/linkage/class_collisions.hpp"

#include <fmt/format.h>

#include <array>

#include "archive/linkage/package_classes.hpp"
#include "archive/linkage/visibility.hpp"
#include "resolver/model/parallel.hpp"

namespace farsolve {
namespace {

constexpr std::size_t classesShown = 3;

/// The positions of the pairs that may share the name of a class, the lower of each first.
std::set<std::pair<std::size_t, std::size_t>> suspects(const Catalog& catalog, const std::vector<PackageId>& jars,
                                                       const ClassIndexCache& classIndexes) {
  std::vector<const ClassNames*> names(jars.size());
  forEachInParallel(jars.size(), 0,
                    [&](std::size_t at) { names[at] = &classNamesOf(classIndexes, catalog[jars[at]]); });
  std::vector<std::pair<std::uint64_t, std::size_t>> all;
  for (std::size_t at = 0; at < jars.size(); ++at) {
    for (const std::uint64_t name : *names[at]) all.emplace_back(name, at);
  }
  std::ranges::sort(all);
  std::set<std::pair<std::size_t, std::size_t>> pairs;
  for (auto first = all.begin(); first != all.end(); ++first) {
    for (auto second = first + 1; second != all.end() && second->first == first->first; ++second) {
      pairs.emplace(first->second, second->second);
    }
  }
  return pairs;
}

}  // namespace

std::vector<Nogood> classCollisions(const Task& task, const Selection& selection, const ClassIndexCache& classIndexes,
                                    JarPairs pairs) {
  const Catalog& catalog = task.catalog();
  const auto areOfOneClosure = [&](std::span<const PackageId> ids) {
    return pairs == JarPairs::ofDifferentClosures &&
           std::ranges::any_of(task.context->closures, [&](const auto& names) {
             return std::ranges::all_of(ids, [&](PackageId id) {
               return std::ranges::binary_search(names, catalog[id].name(), std::less<>());
             });
           });
  };
  const auto isInstalled = [&](PackageId id) { return task.isInstalled(id); };
  std::vector<PackageId> jars = classPathOf(task, selection);
  std::vector<Nogood> found;
  if (areOfOneClosure(jars)) return found;
  std::erase_if(jars, [&](PackageId id) { return !isAtHand(catalog[id]); });
  if (std::ranges::all_of(jars, isInstalled) || jars.size() < 2) return found;
  for (const auto& [front, behind] : suspects(catalog, jars, classIndexes)) {
    const std::array both{jars[front], jars[behind]};
    if (std::ranges::all_of(both, isInstalled) || areOfOneClosure(both)) continue;
    const PackageView first = catalog[jars[front]];
    const PackageView second = catalog[jars[behind]];
    const std::vector<std::string> classes = jvm::collidingClasses(
        classIndexOf(classIndexes, first), classIndexOf(classIndexes, second), classIndexes.jdk());
    if (classes.empty()) continue;
    found.push_back({{first.id(), second.id()},
                     Nogood::Kind::classCollision,
                     fmt::format("{} and {} both define {} class{} with different bytes ({}{})", first.label(),
                                 second.label(), classes.size(), classes.size() == 1 ? "" : "es",
                                 fmt::join(std::span(classes).first(std::min(classes.size(), classesShown)), ", "),
                                 classes.size() > classesShown ? ", ..." : "")});
  }
  return found;
}

}  // namespace farsolve
