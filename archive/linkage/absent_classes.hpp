#pragma once

#include "adl/classfile/linker.hpp"
#include "archive/linkage/plan_classes.hpp"

namespace farsolve {

/// Decides what it means that no member of a selection has a class: it may be missing, belong to an optional dependency
/// that is left out, or come from a runtime that farsolve does not know.
class AbsentClasses {
 public:
  /// What has been looked at outside the catalog.
  struct Evidence {
    std::set<PackageId> declarers;  ///< the members whose `compiledWith` was asked
    std::set<std::string> files;    ///< that a `Class-Path` names
  };

  AbsentClasses(const Task& task, const Selection& selection, PlanClasses& classes, PlanLoaders& loaders);

  /// Makes a finding about an absent class a break or no break. Returns the member that could be expected to have the
  /// class, since another version of it does, or null.
  const Supplier* settle(const jvm::Loaded& from, jvm::Finding& finding);

  [[nodiscard]] const Evidence& evidence() const { return evidence_; }

 private:
  using Declared = std::optional<std::vector<CompiledWith>>;

  const Declared& declaredBy(PackageId consumer);
  bool isExcused(const jvm::Loaded& from, const jvm::Finding& finding);
  const Supplier* formerSupplier(PackageId consumer, jvm::Finding& finding);
  std::string whereItWent(PackageId consumer, std::string_view name);

  const Task& task_;
  const Catalog& catalog_;
  std::vector<PackageId> outgoing_;
  PlanClasses& classes_;
  PlanLoaders& loaders_;
  std::map<PackageId, Declared> declared_;
  Evidence evidence_;
};

}  // namespace farsolve
