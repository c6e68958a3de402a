#pragma once

#include <functional>

#include "adl/classfile/hierarchy.hpp"
#include "archive/linkage/visibility.hpp"

namespace farsolve {

class PlanLoaders;

/// Finds classes as one package of a plan would. The origin of a class is the id of its package.
class PlanLoader : public jvm::Loader {
 public:
  PlanLoader(PlanLoaders& plan, PackageId viewer);

  [[nodiscard]] jvm::Loaded find(std::string_view name) const override;
  [[nodiscard]] bool hasPackage(std::string_view package) const override;
  [[nodiscard]] bool isPlatformPackage(std::string_view package) const override;
  [[nodiscard]] unsigned javaRelease() const override;
  [[nodiscard]] bool isIsolated() const override { return isolated_; }

  [[nodiscard]] const std::vector<Supplier>& suppliers() const { return suppliers_; }

  /// The suppliers that have classes of this Java package.
  [[nodiscard]] const std::vector<const Supplier*>& suppliersOfPackage(std::string_view package) const;

  /// Why it finds the class where it does, or nowhere.
  [[nodiscard]] Basis basisOf(std::string_view name) const;

 private:
  [[nodiscard]] jvm::Loaded search(std::string_view name) const;

  PlanLoaders& plan_;
  bool isolated_;
  std::vector<Supplier> suppliers_;
  mutable std::map<std::string, std::vector<const Supplier*>, std::less<>> byPackage_;
  mutable std::unordered_map<std::string_view, jvm::Loaded> found_;
};

/// The loaders of one selection, each made when first needed.
class PlanLoaders {
 public:
  using ClassesOf = std::function<const jvm::ClassIndex&(PackageId)>;

  PlanLoaders(const Task& task, const Selection& selection, const jvm::Loader& platform, ClassesOf classesOf)
      : task_(task), selection_(selection), platform_(platform), classesOf_(std::move(classesOf)) {}

  const PlanLoader& of(PackageId package);
  jvm::Loaded load(PackageId package, const jvm::ClassInfo& type) { return {&type, &of(package), package}; }

 private:
  friend PlanLoader;

  const Task& task_;
  const Selection& selection_;
  const jvm::Loader& platform_;
  ClassesOf classesOf_;
  std::map<PackageId, PlanLoader> loaders_;
};

}  // namespace farsolve
