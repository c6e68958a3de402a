#include <set>
#include <span>

#include "adl/classfile/linker.hpp"
#include "adl/classfile/names.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::jvm {

void Linker::checkSupertype(const std::string& name, bool asInterface) {
  subject_ = {name};
  basis_.clear();
  const Loaded super = require(name);
  if (!super) return;
  const Lineage& lineage = hierarchy_.lineageOf(super);
  if (super->has(isInterface) != asInterface) {
    fail(incompatibleChange, asInterface ? "it is implemented, but is a class" : "it is extended, but is an interface");
  } else if (super->has(isFinal)) {
    fail(incompatibleChange, "it is extended, but is final");
  } else if (!super->permitted.empty() && !contains(super->permitted, from_->name)) {
    fail(incompatibleChange, "it is sealed, and does not permit this class");
  } else if (lineage.has(from_->name)) {
    fail("ClassCircularityError", "it is also a subtype of this class");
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
      const bool isBody = lambda != nullptr && lambda->name == method.name &&
                          (lambda->descriptor.empty() || lambda->descriptor == method.descriptor);
      if (isBody || !seen.emplace(method.name, method.descriptor).second) continue;
      subject_ = {super->name, method.name, method.descriptor};
      checkSelection(type, method);
    }
  }
}

// Section 5.4.6: which method a call on an instance would run.
void Linker::checkSelection(const Loaded& type, const Member& method) {
  constexpr const char* unimplemented = "it is abstract, and not implemented";
  for (const Loaded& each : hierarchy_.lineageOf(type).classes) {
    const Member* own = each->has(isInterface) ? nullptr : each->find(method.name, method.descriptor);
    if (own == nullptr || !own->isVirtual()) continue;
    if (own->has(isAbstract)) fail(abstractMethod, unimplemented);
    return;
  }
  const auto defaults = std::ranges::count_if(hierarchy_.interfaceMethods(type, method.name, method.descriptor),
                                              [](const Resolved& each) { return !each.member->has(isAbstract); });
  if (defaults == 0) fail(abstractMethod, unimplemented);
  if (defaults > 1) fail(incompatibleChange, "two interfaces have a default for it");
}

}  // namespace farsolve::jvm
