#include "archive/linkage/plan_classes.hpp"

#include "archive/linkage/package_classes.hpp"
#include "resolver/model/parallel.hpp"

namespace farsolve {

void PlanClasses::prefetch(std::span<const PackageId> packages) const {
  forEachInParallel(packages.size(), 0, [&](std::size_t at) {
    try {
      if (const PackageView package = task_.catalog()[packages[at]]; isAtHand(package))
        classIndexOf(classIndexes_, package);
    } catch (const InputError&) {
      // `of` meets it again, and keeps the errors in order.
    }
  });
}

const jvm::ClassIndex& PlanClasses::of(PackageId package) {
  const auto [entry, isNew] = classes_.try_emplace(package, &nothing_);
  const PackageView view = task_.catalog()[package];
  if (!isNew || !hasClasses(view)) return *entry->second;
  try {
    const jvm::ClassIndex* linked = prefersSignatures_ ? linkedSignaturesOf(classIndexes_, view) : nullptr;
    if (linked != nullptr || isAtHand(view)) {
      entry->second = linked != nullptr ? linked : &classIndexOf(classIndexes_, view);
      return *entry->second;
    }
    if (selection_.has(package)) absent_.insert(package);
  } catch (const InputError& error) {
    if (selection_.has(package)) errors_.push_back(error);
  }
  if (selection_.has(package)) unread_.insert(package);
  return nothing_;
}

PlanLoaders PlanClasses::loadersOf(const Selection& selection, PackageId replaced, PackageId replacement) {
  return {task_, selection, classIndexes_.jdk(),
          [=, this](PackageId id) -> const jvm::ClassIndex& { return of(id == replaced ? replacement : id); }};
}

}  // namespace farsolve
