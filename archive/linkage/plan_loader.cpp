#include "archive/linkage/plan_loader.hpp"

#include "adl/classfile/names.hpp"

namespace farsolve {

const PlanLoader& PlanLoaders::of(PackageId package) {
  const PackageId host = hostOf(task_.catalog(), selection_, package);
  return loaders_.try_emplace(host, *this, host).first->second;
}

PlanLoader::PlanLoader(PlanLoaders& plan, PackageId viewer)
    : plan_(plan),
      isolated_(plan.task_.catalog()[viewer]->wired),
      suppliers_(suppliersOf(plan.task_, plan.selection_, viewer)) {}

const std::vector<const Supplier*>& PlanLoader::suppliersOfPackage(std::string_view package) const {
  if (const auto known = byPackage_.find(package); known != byPackage_.end()) return known->second;
  const std::string name = jvm::javaName(package);
  const bool isImported = !name.empty() && std::ranges::count(suppliers_, name, &Supplier::imported) != 0;
  std::vector<const Supplier*> found;
  for (const Supplier& supplier : suppliers_) {
    if (isImported ? supplier.imported != name : !supplier.imported.empty()) continue;
    if (supplier.exportsOnly && !exportsPackage(plan_.task_.catalog()[supplier.package], name)) continue;
    if (plan_.classesOf_(supplier.package).hasPackage(package)) found.push_back(&supplier);
  }
  return byPackage_.emplace(package, std::move(found)).first->second;
}

jvm::Loaded PlanLoader::find(std::string_view name) const {
  if (const auto known = found_.find(name); known != found_.end()) return known->second;
  const jvm::Loaded type = search(name);
  if (type) found_.emplace(type->name, type);
  return type;
}

bool PlanLoader::isPlatformPackage(std::string_view package) const {
  return (!isolated_ || package.starts_with("java/")) && plan_.platform_.hasPackage(package);
}

unsigned PlanLoader::javaRelease() const { return plan_.platform_.javaRelease(); }

jvm::Loaded PlanLoader::search(std::string_view name) const {
  // On a class path the JDK comes first. A bundle may bring, or be wired to, another copy of all but `java.*`.
  const bool platformFirst = !isolated_ || name.starts_with("java/");
  if (const jvm::Loaded type = platformFirst ? plan_.platform_.find(name) : jvm::Loaded()) return type;
  if (isPlatformPackage(jvm::packageOf(name))) return {};
  const std::vector<const Supplier*>& suppliers = suppliersOfPackage(jvm::packageOf(name));
  for (const Supplier* supplier : suppliers) {
    if (const jvm::ClassInfo* type = plan_.classesOf_(supplier->package).find(name))
      return plan_.load(supplier->package, *type);
  }
  return platformFirst || !suppliers.empty() ? jvm::Loaded() : plan_.platform_.find(name);
}

bool PlanLoader::hasPackage(std::string_view package) const {
  return isPlatformPackage(package) || !suppliersOfPackage(package).empty();
}

Basis PlanLoader::basisOf(std::string_view name) const {
  // Every supplier of the class counts, since with other versions of those in between another might come first.
  Basis ofClass;
  Basis ofPackage;
  for (const Supplier* supplier : suppliersOfPackage(jvm::packageOf(name))) {
    ofPackage.add(supplier->basis);
    if (plan_.classesOf_(supplier->package).find(name) != nullptr) ofClass.add(supplier->basis);
  }
  return isolated_ || ofClass.present.empty() ? ofPackage : ofClass;
}

}  // namespace farsolve
