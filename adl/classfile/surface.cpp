#include "adl/classfile/surface.hpp"

#include <map>

#include "adl/classfile/names.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::jvm {
namespace {

std::string modifiers(unsigned flags) {
  std::string words;
  for (const auto& [flag, word] : {std::pair{isPublic, "public "},
                                   {isProtected, "protected "},
                                   {isStatic, "static "},
                                   {isAbstract, "abstract "},
                                   {isFinal, "final "},
                                   {isSynthetic, "synthetic "}}) {
    if ((flags & flag) != 0) words += word;
  }
  return words;
}

ClassApi apiOf(const ClassInfo& type) {
  ClassApi api{javaName(type.name), modifiers(type.has(isInterface) ? type.flags & ~isAbstract : type.flags)};
  if (!type.permitted.empty()) api.declaration += "sealed ";
  api.declaration += (type.has(isInterface) ? "interface " : "class ") + api.name;
  if (!type.super.empty() && type.super != objectClass) api.declaration += " extends " + javaName(type.super);
  const char* separator = type.has(isInterface) ? " extends " : " implements ";
  for (const std::string_view name : type.interfaces) {
    api.declaration += separator + javaName(name);
    separator = ", ";
  }
  for (const Member& member : type.members) {
    if (member.name == serialField) api.serialVersionUid = member.constant;
    if (!member.isApi()) continue;
    api.members.push_back(modifiers(member.flags) + javaMember("", member.name, member.descriptor));
    if (!member.constant.empty()) api.members.back().append(" = ").append(member.constant);
  }
  return api;
}

class PackageSurface {
 public:
  explicit PackageSurface(std::string_view package) : package_(package) {}

  void add(const ClassInfo& type) {
    addSupertype(type, type.super);
    for (const std::string_view name : type.interfaces) addSupertype(type, name);
    for (const Reference& reference : type.references) {
      if (!reference.needsOwner() || !isForeign(reference.owner)) continue;
      ClassUse& use = uses_[reference.owner];
      use.implemented |= reference.use == Use::lambda;
      if (reference.namesMember()) use.members.push_back(javaMember("", reference.name, reference.descriptor));
    }
    if (!type.has(isPublic)) return;
    api_.classes.push_back(apiOf(type));
    for (const Member& member : type.members) {
      if (!member.isApi()) continue;
      for (const std::string_view name : classesIn(member.descriptor)) expose(name);
    }
  }

  JavaPackageApi finish() && {
    api_.name = javaName(package_);
    for (auto& [name, use] : uses_) {
      use.name = javaName(name);
      sortUnique(use.members);
      api_.uses.push_back(std::move(use));
    }
    sortUnique(api_.exposes);
    return std::move(api_);
  }

 private:
  [[nodiscard]] bool isForeign(std::string_view name) const { return !name.empty() && packageOf(name) != package_; }

  void addSupertype(const ClassInfo& type, std::string_view name) {
    if (isForeign(name) && name != objectClass) uses_[name].implemented = true;
    if (type.has(isPublic)) expose(name);
  }

  void expose(std::string_view name) {
    if (isForeign(name) && !name.starts_with("java/")) api_.exposes.push_back(javaName(name));
  }

  std::string_view package_;
  JavaPackageApi api_;
  std::map<std::string_view, ClassUse> uses_;
};

}  // namespace

ApiSummary summarise(const ClassIndex& classIndex) {
  ApiSummary summary{.classes = classIndex.classes.size(), .stored = classIndex.stored};
  for (const ClassInfo& type : classIndex.classes) {
    summary.references += std::ranges::count_if(type.references, &Reference::needsOwner);
    if (type.tooNew) summary.unknown.push_back(javaName(type.name));
  }
  return summary;
}

std::vector<JavaPackageApi> surfaceOf(const ClassIndex& classIndex) {
  std::map<std::string_view, PackageSurface> surfaces;
  for (const ClassInfo& type : classIndex.classes) {
    surfaces.try_emplace(packageOf(type.name), packageOf(type.name)).first->second.add(type);
  }
  std::vector<JavaPackageApi> packages;
  packages.reserve(surfaces.size());
  for (auto& [name, surface] : surfaces) packages.push_back(std::move(surface).finish());
  return packages;
}

}  // namespace farsolve::jvm
