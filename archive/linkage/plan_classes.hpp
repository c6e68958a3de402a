#pragma once

#include <set>

#include "archive/linkage/class_index_cache.hpp"
#include "archive/linkage/plan_loader.hpp"

namespace farsolve {

/// The classes of a selection's members, and of any other package that is asked for.
class PlanClasses {
 public:
  /// With `prefersSignatures`, a package on a server is known by the signatures that its index links to.
  PlanClasses(const Task& task, const Selection& selection, const ClassIndexCache& classIndexes, bool prefersSignatures)
      : task_(task), selection_(selection), classIndexes_(classIndexes), prefersSignatures_(prefersSignatures) {}

  /// Reads those of the members, several at once.
  void prefetch(std::span<const PackageId> packages) const;

  /// Empty for a package without classes, and for one whose classes cannot be read.
  const jvm::ClassIndex& of(PackageId package);

  /// With the classes of `replacement` in the place of those of `replaced`.
  PlanLoaders loadersOf(const Selection& selection, PackageId replaced = noId, PackageId replacement = noId);

  [[nodiscard]] const ClassIndexCache& cache() const { return classIndexes_; }

  /// The members whose archive is not at hand.
  [[nodiscard]] const std::set<PackageId>& absent() const { return absent_; }

  /// Why the classes of other members could not be read.
  [[nodiscard]] const std::vector<InputError>& errors() const { return errors_; }

  /// Whether it is a member whose classes are not known, for either reason.
  bool isUnread(PackageId package) { return &of(package) == &nothing_ && unread_.contains(package); }

 private:
  const Task& task_;
  const Selection& selection_;
  const ClassIndexCache& classIndexes_;
  bool prefersSignatures_;
  jvm::ClassIndex nothing_;
  std::unordered_map<PackageId, const jvm::ClassIndex*> classes_;
  std::set<PackageId> absent_;
  std::set<PackageId> unread_;
  std::vector<InputError> errors_;
};

}  // namespace farsolve
