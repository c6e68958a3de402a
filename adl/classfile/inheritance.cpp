#include <set>
#include <span>

#include "adl/classfile/linker.hpp"
#include "adl/classfile/names.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::jvm {

void Linker::checkSupertypes() {
  if (!checkRelease(from_)) return;
  if (!from_->super.empty()) checkSupertype(from_->super, false);
  for (const std::string_view name : from_->interfaces) checkSupertype(name, true);
  basis_ = {from_};
  if (outcome_.findings.empty()) checkOverrides();
}

void Linker::checkSupertype(std::string_view name, bool asInterface) {
  begin(from_, {name});
  const Loaded super = require(name);
  if (!super) return;
  outcome_.loaded.push_back(super);
  const Lineage& lineage = hierarchy_.lineageOf(super);
  if (super->has(isInterface) != asInterface) {
    fail(incompatibleChange, asInterface ? "it is implemented, but is a class" : "it is extended, but is an interface");
  } else if (super->has(isFinal)) {
    fail(incompatibleChange, "it is extended, but is final");
  } else if (!super->permitted.empty() && !contains(super->permitted, from_->name)) {
    fail(incompatibleChange, "it is sealed, and does not permit this class");
  } else if (lineage.has(from_->name)) {
    fail(circularity, "it is also a subtype of this class");
  } else if (!lineage.gap.empty()) {
    reportGap(lineage);
  }
}

void Linker::checkOverrides() {
  const std::vector<Loaded>& classes = hierarchy_.lineageOf(from_).classes;
  for (const Loaded& super : std::span(classes).subspan(1)) {
    for (const Member& method : super->members) {
      if (!method.has(isFinal) || !method.isVirtual()) continue;
      if (!method.isApi() && packageOf(super->name) != packageOf(from_->name)) continue;
      const Member* own = from_->find(method.name, method.descriptor);
      if (own == nullptr || !own->isVirtual()) continue;
      subject_ = {super->name, method.name, method.descriptor};
      fail(incompatibleChange, "it is overridden, but is final");
    }
  }
}

void Linker::checkImplemented(const Loaded& type, const Reference* lambda) {
  const Lineage& lineage = hierarchy_.lineageOf(type);
  if (!lineage.gap.empty()) return reportGap(lineage);
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (const Loaded& super : lineage.all) {
    if (!super->has(isAbstract | isInterface)) continue;
    for (const Member& method : super->members) {
      if (!method.isVirtual() || !(method.has(isAbstract) || super->has(isInterface))) continue;
      if ((lambda != nullptr && isBodyOf(*lambda, method)) || !seen.emplace(method.name, method.descriptor).second)
        continue;
      checkSelection(type, {super, &method});
    }
  }
}

// Section 5.4.6: which method a call on an instance would run.
void Linker::checkSelection(const Loaded& type, const Resolved& method) {
  constexpr const char* unimplemented = "it is abstract, and not implemented";
  const std::string_view name = method.member->name;
  const std::string_view descriptor = method.member->descriptor;
  subject_ = {method.owner->name, name, descriptor};
  const Lineage& lineage = hierarchy_.lineageOf(type);
  for (const Loaded& each : lineage.classes) {
    const Member* own = each->has(isInterface) ? nullptr : each->find(name, descriptor);
    if (own == nullptr || !own->isVirtual()) continue;
    if (own->has(isAbstract)) return fail(abstractMethod, unimplemented);
    if (method.owner->has(isInterface) && !own->has(isPublic))
      return fail(illegalAccess, "its implementation in " + javaName(each->name) + " is not public");
    outcome_.target = {each, own};
    return;
  }
  std::vector<Resolved> defaults = hierarchy_.interfaceMethods(type, name, descriptor);
  std::erase_if(defaults, [](const Resolved& each) { return each.member->has(isAbstract); });
  if (defaults.size() == 1) {
    outcome_.target = defaults.front();
  } else if (!lineage.gap.empty()) {
    reportGap(lineage);
  } else {
    defaults.empty() ? fail(abstractMethod, unimplemented)
                     : fail(incompatibleChange, "two interfaces have a default for it");
  }
}

}  // namespace farsolve::jvm
