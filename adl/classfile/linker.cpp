#include "adl/classfile/linker.hpp"

#include <fmt/format.h>

#include "adl/classfile/names.hpp"

namespace farsolve::jvm {
namespace {

std::string_view nestOf(const Loaded& type) { return type->nestHost.empty() ? type->name : type->nestHost; }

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
  begin(type, {type->name});
  checkSupertypes();
  if (outcome_.findings.empty() && !type->has(isAbstract | isInterface)) checkImplemented(type, nullptr);
  for (const Reference& reference : type->references) {
    if (reference.isOwn) continue;
    checkReference(reference);
    if (reference.onPlainObject) checkReceiver(reference);
    if (reference.use == Use::lambda && outcome_.named) checkImplemented(outcome_.named, &reference);
  }
  return finish().findings;
}

Linker::Outcome Linker::load(const Loaded& type) {
  begin(type, {type->name});
  checkSupertypes();
  return finish();
}

Linker::Outcome Linker::verify(const Loaded& type) {
  from_ = type;
  for (const Reference& reference : type->references) {
    if (reference.isForVerifier()) checkReference(reference);
    if (reference.onPlainObject) checkReceiver(reference);
  }
  return finish();
}

Linker::Outcome Linker::execute(const Loaded& from, const Reference& reference) {
  from_ = from;
  if (reference.isOwn)
    return {{}, from, {from, reference.namesMember() ? from->find(reference.name, reference.descriptor) : nullptr}};
  checkReference(reference);
  return finish();
}

Linker::Outcome Linker::select(const Loaded& from, const Loaded& type, const Resolved& method) {
  begin(from, {});
  basis_.push_back(type);
  checkSelection(type, method);
  return finish();
}

void Linker::begin(const Loaded& from, const Reference& subject) {
  from_ = from;
  subject_ = subject;
  basis_.clear();
  outcome_.named = {};
  outcome_.target = {};
}

void Linker::report(Linkage verdict, std::string_view error, std::string cause, std::string_view absent) {
  const bool isHandled = !error.empty() && catches(subject_.handled, error);
  if (verdict == Linkage::breaks && isHandled) {
    cause += fmt::format(", but the code has a handler for {}", error);
    verdict = Linkage::risk;
  }
  const bool ofClass = subject_.name.empty() || !absent.empty();
  Finding finding{verdict,
                  {javaName(from_->name),
                   ofClass ? javaName(absent.empty() ? subject_.owner : absent)
                           : javaMember(subject_.owner, subject_.name, subject_.descriptor),
                   std::string(verdict == Linkage::breaks ? error : ""), std::move(cause)},
                  isHandled ? "" : absent};
  if (std::ranges::find(outcome_.findings, finding.words, &Finding::words) != outcome_.findings.end()) return;
  for (const Loaded& type : basis_)
    std::ranges::copy(hierarchy_.lineageOf(type).all, std::back_inserter(finding.involved));
  outcome_.findings.push_back(std::move(finding));
}

void Linker::reportGap(const Lineage& lineage) {
  report(Linkage::unknown, "", "the supertype " + javaName(lineage.gap) + " is not at hand");
}

void Linker::reportAbsent(std::string_view name) {
  const std::string_view package = packageOf(name);
  if (from_.loader->isPlatformPackage(package)) {
    report(Linkage::breaks, missingClass, "the JDK lacks it, and alone supplies the package " + javaName(package),
           name);
  } else if (from_.loader->hasPackage(package)) {
    report(Linkage::breaks, missingClass, "the class is missing", name);
  } else {
    report(Linkage::unknown, missingClass, "nothing at hand has the package " + javaName(package), name);
  }
}

bool Linker::checkRelease(const Loaded& type) {
  const unsigned running = from_.loader->javaRelease();
  const bool isRefused = running != 0 && type.origin != Loaded::platform &&
                         (type->release > running || (type->isPreview && type->release != running));
  if (isRefused) {
    const Reference subject = std::exchange(subject_, {.owner = type->name, .handled = subject_.handled});
    fail(unsupportedVersion, fmt::format("it is compiled for {}Java {}, and the JDK is {}",
                                         type->isPreview ? "a preview of " : "", type->release, running));
    subject_ = subject;
  } else if (type->tooNew) {
    report(Linkage::unknown, "", javaName(type->name) + " is in a newer class file format");
  }
  return !isRefused && !type->tooNew;
}

Loaded Linker::find(std::string_view name) {
  const Loaded type = from_.loader->find(name);
  if (!type) {
    reportAbsent(name);
    return {};
  }
  basis_.push_back(type);
  return checkRelease(type) ? type : Loaded();
}

Loaded Linker::require(std::string_view name) {
  const Loaded type = find(name);
  if (!type) return {};
  if (!type->has(isPublic) && packageOf(name) != packageOf(from_->name)) {
    fail(illegalAccess, javaName(name) + " is not public");
    return {};
  }
  if (type.internal) report(Linkage::risk, "", "the JDK does not export " + javaName(packageOf(name)));
  return type;
}

void Linker::checkReference(const Reference& reference) {
  begin(from_, reference);
  if (reference.use == Use::mention) return;
  if (reference.use == Use::assign || reference.use == Use::dispatch) return checkConversion(reference);
  if (reference.use == Use::caught) return checkCaught();
  const Loaded owner = require(reference.owner);
  if (!owner) return;
  if (reference.use == Use::create && owner->has(isAbstract | isInterface))
    return fail(notInstantiable, owner->has(isInterface) ? "it is an interface" : "the class is abstract");
  if (reference.use == Use::lambda && !owner->has(isInterface))
    return fail(badBootstrap, "a lambda implements it, but it is a class");
  if (reference.use == Use::lambda && !owner->permitted.empty())
    return fail(incompatibleChange, "a lambda implements it, but it is sealed");
  outcome_.named = owner;
  if (reference.namesMember()) checkMember(reference, owner);
}

void Linker::checkCaught() {
  const Loaded type = require(subject_.owner);
  if (!type) return;
  outcome_.loaded.push_back(type);
  const Lineage& lineage = hierarchy_.lineageOf(type);
  if (lineage.has(throwableClass)) return;
  lineage.rooted ? fail(unverifiable, "it is caught, but is no Throwable") : reportGap(lineage);
}

// Section 4.10.1.8: from another package, a protected member of a superclass is used only on one's own kind.
void Linker::checkReceiver(const Reference& reference) {
  const std::vector<Loaded>& classes = hierarchy_.lineageOf(from_).classes;
  const auto owner = std::find_if(classes.begin() + 1, classes.end(),
                                  [&](const Loaded& each) { return each->name == reference.owner; });
  if (owner == classes.end()) return;
  const Resolved found = hierarchy_.resolve(*owner, reference.name, reference.descriptor);
  if (found.member == nullptr || !found.member->has(isProtected) ||
      packageOf(found.owner->name) == packageOf(from_->name)) {
    return;
  }
  begin(from_, {reference.owner, reference.name, reference.descriptor});
  basis_.push_back(*owner);
  fail(unverifiable, "it is protected, and used on an object that is no " + javaName(from_->name));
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
    return isMethod ? fail(missingMethod, "the method is missing") : fail(missingField, "the field is missing");
  }
  if (!checkAccess(owner, found)) return;
  const bool writes = reference.use == Use::putField || reference.use == Use::putStatic;
  if (found.member->has(isStatic) != isStaticUse(reference.use)) {
    fail(incompatibleChange, found.member->has(isStatic) ? "it is static" : "it is not static");
  } else if (writes && found.member->has(isFinal) && found.owner.info != from_.info) {
    fail(illegalAccess, "the field is final");
  } else if (reference.use == Use::callSpecial && found.member->has(isAbstract)) {
    if (!lineage.gap.empty()) return reportGap(lineage);
    report(onlyBridgesTo(*from_.info, reference) ? Linkage::risk : Linkage::breaks, abstractMethod,
           "the method is abstract");
  } else {
    if (found.owner.loader != from_.loader && !found.owner->name.starts_with("java/")) checkExposedTypes(found);
    outcome_.target = found;
  }
}

// Section 5.4.4.
bool Linker::checkAccess(const Loaded& named, const Resolved& found) {
  const Member& member = *found.member;
  const auto refuse = [&](std::string cause) {
    fail(illegalAccess, std::move(cause));
    return false;
  };
  if (member.has(isPublic)) return true;
  if (member.has(isPrivate)) return nestOf(found.owner) == nestOf(from_) || refuse("it is private");
  if (packageOf(found.owner->name) == packageOf(from_->name)) return true;
  if (!member.has(isProtected)) return refuse("it is private to its package");
  const Lineage& own = hierarchy_.lineageOf(from_);
  const bool isRelated = member.has(isStatic) || own.has(named->name) || hierarchy_.lineageOf(named).has(from_->name);
  if (own.has(found.owner->name) && isRelated) return true;
  basis_.push_back(from_);
  if (own.rooted) return refuse("it is protected");
  reportGap(own);
  return false;
}

// The loader constraints of section 5.3.4: both sides must mean the same class by each name in the descriptor.
void Linker::checkExposedTypes(const Resolved& found) {
  for (const std::string_view name : classesIn(found.member->descriptor)) {
    const Loaded ours = from_.loader->find(name);
    const Loaded theirs = found.owner.loader->find(name);
    if (!ours || !theirs || ours.info == theirs.info || (!from_.loader->isIsolated() && ours->digest == theirs->digest))
      continue;
    basis_.insert(basis_.end(), {ours, theirs});
    return fail(plainLinkage, "it exposes another " + javaName(name) + " than the caller sees");
  }
}

// The verifier loads the target. It lets any value pass for an interface, so there only a call finds out.
void Linker::checkConversion(const Reference& reference) {
  const bool isCall = reference.use == Use::dispatch;
  const Loaded target = isCall ? from_.loader->find(reference.descriptor) : find(reference.descriptor);
  if (!target || target->tooNew || (isCall && !target->has(isInterface))) return;
  if (!isCall) outcome_.loaded.push_back(target);
  const Loaded value = target->has(isInterface) ? from_.loader->find(reference.owner) : find(reference.owner);
  if (!value || value->tooNew) return;
  const Lineage& lineage = hierarchy_.lineageOf(value);
  if (!target->has(isInterface)) outcome_.loaded.push_back(value);
  if (lineage.has(target->name)) return;
  if (!lineage.gap.empty()) return reportGap(lineage);
  basis_ = {value, target};
  std::string cause = "it is used as " + javaName(target->name) + ", which is not among its supertypes";
  if (!target->has(isInterface)) return fail(unverifiable, std::move(cause));
  const bool certain = isCall && !value->has(isInterface | isAbstract);
  report(certain ? Linkage::breaks : Linkage::risk, incompatibleChange, std::move(cause));
}

}  // namespace farsolve::jvm
