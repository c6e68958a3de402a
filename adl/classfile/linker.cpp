#include "adl/classfile/linker.hpp"

#include <utility>

#include "adl/classfile/names.hpp"

namespace farsolve::jvm {
namespace {

const std::string& nestOf(const Loaded& type) { return type->nestHost.empty() ? type->name : type->nestHost; }

bool isStaticUse(Use use) { return use == Use::getStatic || use == Use::putStatic || use == Use::callStatic; }

/// Some compilers give an abstract class a bridge to an abstract method. Each concrete subclass gets a bridge of its
/// own.
bool onlyBridgesTo(const ClassInfo& type, const Reference& method) {
  return type.has(isAbstract) && type.find(method.name, method.descriptor) == nullptr &&
         std::ranges::any_of(type.members,
                             [&](const Member& each) { return each.name == method.name && each.has(isSynthetic); });
}

}  // namespace

std::vector<Finding> Linker::check(const Loaded& type) {
  from_ = type;
  subject_ = {type->name};
  basis_.clear();
  if (type->tooNew) report(Linkage::unknown, "", "its class file is in a newer format");
  if (!type->super.empty()) checkSupertype(type->super, false);
  for (const std::string& name : type->interfaces) checkSupertype(name, true);
  if (findings_.empty()) {
    basis_ = {type};
    checkOverrides();
    if (!type->has(isAbstract | isInterface)) checkImplemented(type, nullptr);
  }
  for (const Reference& reference : type->references) checkReference(reference);
  return std::exchange(findings_, {});
}

void Linker::report(Linkage verdict, std::string_view error, std::string cause, std::string_view absent) {
  if (verdict == Linkage::breaks && subject_.guarded) {
    cause += ", but the code has a handler for linkage errors";
    verdict = Linkage::risk;
  }
  const bool ofClass = subject_.name.empty() || !absent.empty();
  Finding finding{verdict,
                  {javaName(from_->name),
                   ofClass ? javaName(subject_.owner) : javaMember(subject_.owner, subject_.name, subject_.descriptor),
                   std::string(verdict == Linkage::breaks ? error : ""), std::move(cause)},
                  std::string(subject_.guarded ? "" : absent)};
  if (std::ranges::find(findings_, finding.words, &Finding::words) != findings_.end()) return;
  for (const Loaded& type : basis_)
    std::ranges::copy(hierarchy_.lineageOf(type).all, std::back_inserter(finding.involved));
  findings_.push_back(std::move(finding));
}

void Linker::reportGap(const Lineage& lineage) {
  report(Linkage::unknown, "", "the supertype " + javaName(lineage.gap) + " is not at hand");
}

Loaded Linker::require(std::string_view name) {
  const Loaded type = from_.loader->find(name);
  if (!type) {
    if (from_.loader->hasPackage(packageOf(name))) {
      report(Linkage::breaks, "NoClassDefFoundError", "the class is missing", name);
    } else {
      report(Linkage::unknown, "", "nothing at hand has the package " + javaName(packageOf(name)), name);
    }
    return {};
  }
  basis_.push_back(type);
  if (type->tooNew) {
    report(Linkage::unknown, "", javaName(name) + " is in a newer class file format");
  } else if (!type->has(isPublic) && packageOf(name) != packageOf(from_->name)) {
    fail(illegalAccess, javaName(name) + " is not public");
  } else {
    if (type.internal) report(Linkage::risk, "", "the JDK does not export " + javaName(packageOf(name)));
    return type;
  }
  return {};
}

void Linker::checkReference(const Reference& reference) {
  if (reference.use == Use::mention) return;
  subject_ = reference;
  basis_.clear();
  if (reference.use == Use::assign || reference.use == Use::dispatch) return checkConversion(reference);
  const Loaded owner = require(reference.owner);
  if (!owner) return;
  if (reference.namesMember()) {
    checkMember(reference, owner);
  } else if (reference.use == Use::create && owner->has(isAbstract | isInterface)) {
    fail("InstantiationError", owner->has(isInterface) ? "it is an interface" : "the class is abstract");
  } else if (reference.use == Use::lambda && !owner->has(isInterface)) {
    fail("BootstrapMethodError", "a lambda implements it, but it is a class");
  } else if (reference.use == Use::lambda) {
    checkImplemented(owner, &reference);
  }
}

void Linker::checkMember(const Reference& reference, const Loaded& owner) {
  const bool isMethod = reference.descriptor.starts_with('(');
  if (isMethod && reference.onInterface != owner->has(isInterface)) {
    return fail(incompatibleChange,
                javaName(owner->name) + (reference.onInterface ? " is a class" : " is an interface"));
  }
  const Resolved found = hierarchy_.resolve(owner, reference.name, reference.descriptor);
  const Lineage& lineage = hierarchy_.lineageOf(owner);
  if (found.member == nullptr) {
    if (!lineage.gap.empty() && reference.name != constructorName) return reportGap(lineage);
    return isMethod ? fail("NoSuchMethodError", "the method is missing")
                    : fail("NoSuchFieldError", "the field is missing");
  }
  const std::size_t before = findings_.size();
  checkAccess(found);
  if (findings_.size() != before) return;
  const bool writes = reference.use == Use::putField || reference.use == Use::putStatic;
  if (found.member->has(isStatic) != isStaticUse(reference.use)) {
    fail(incompatibleChange, found.member->has(isStatic) ? "it is static" : "it is not static");
  } else if (writes && found.member->has(isFinal) && found.owner.info != from_.info) {
    fail(illegalAccess, "the field is final");
  } else if (reference.use == Use::callSpecial && found.member->has(isAbstract)) {
    if (!lineage.gap.empty()) return reportGap(lineage);
    report(onlyBridgesTo(*from_.info, reference) ? Linkage::risk : Linkage::breaks, abstractMethod,
           "the method is abstract");
  } else if (found.owner.loader != from_.loader) {
    checkExposedTypes(found);
  }
}

void Linker::checkAccess(const Resolved& found) {
  const Member& member = *found.member;
  if (member.has(isPublic)) return;
  if (member.has(isPrivate)) {
    if (nestOf(found.owner) != nestOf(from_)) fail(illegalAccess, "it is private");
    return;
  }
  if (packageOf(found.owner->name) == packageOf(from_->name)) return;
  if (!member.has(isProtected)) return fail(illegalAccess, "it is private to its package");
  const Lineage& own = hierarchy_.lineageOf(from_);
  if (own.has(found.owner->name)) return;
  basis_.push_back(from_);
  own.rooted ? fail(illegalAccess, "it is protected") : reportGap(own);
}

// The loader constraints of section 5.3.4: both sides must mean the same class by each name in the descriptor.
void Linker::checkExposedTypes(const Resolved& found) {
  for (const std::string_view name : classesIn(found.member->descriptor)) {
    const Loaded ours = from_.loader->find(name);
    const Loaded theirs = found.owner.loader->find(name);
    if (!ours || !theirs || ours.info == theirs.info || (!from_.loader->isIsolated() && ours->digest == theirs->digest))
      continue;
    basis_.insert(basis_.end(), {ours, theirs});
    return fail("LinkageError", "it exposes another " + javaName(name) + " than the caller sees");
  }
}

void Linker::checkConversion(const Reference& reference) {
  const Loaded value = from_.loader->find(reference.owner);
  const Loaded target = from_.loader->find(reference.descriptor);
  if (!value || !target || value->tooNew || target->tooNew) return;
  const Lineage& lineage = hierarchy_.lineageOf(value);
  if (lineage.has(target->name)) return;
  if (!lineage.gap.empty()) return reportGap(lineage);
  basis_ = {value, target};
  std::string cause = "it is used as " + javaName(target->name) + ", which is not among its supertypes";
  if (!target->has(isInterface)) return fail("VerifyError", std::move(cause));
  // The verifier lets any value pass for an interface; only a call finds out.
  const bool certain = reference.use == Use::dispatch && !value->has(isInterface | isAbstract);
  report(certain ? Linkage::breaks : Linkage::risk, incompatibleChange, std::move(cause));
}

}  // namespace farsolve::jvm
