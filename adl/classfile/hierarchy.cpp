#include "adl/classfile/hierarchy.hpp"

#include "adl/classfile/names.hpp"

namespace farsolve::jvm {
namespace {

const Member* signaturePolymorphic(const ClassInfo& type, std::string_view name) {
  if (type.name != "java/lang/invoke/MethodHandle" && type.name != "java/lang/invoke/VarHandle") return nullptr;
  const auto found = std::ranges::find_if(type.members, [&](const Member& member) {
    return member.name == name && member.has(isNative) && member.has(isVarargs);
  });
  return found == type.members.end() ? nullptr : &*found;
}

/// Without recursion, and each type once, since a damaged hierarchy may be endless or circular.
Lineage trace(const Loaded& start) {
  struct Step {
    const Loader* loader;
    std::string_view name;
    bool superclass;
  };
  Lineage lineage;
  std::vector<Step> pending;
  const auto add = [&](const Loaded& type, bool superclass) {
    lineage.all.push_back(type);
    if (superclass) lineage.classes.push_back(type);
    if (superclass && type->super.empty()) lineage.rooted = true;
    if (superclass && !type->super.empty()) pending.push_back({type.loader, type->super, true});
    for (auto name = type->interfaces.rbegin(); name != type->interfaces.rend(); ++name) {
      pending.push_back({type.loader, *name, false});
    }
  };
  add(start, true);
  while (!pending.empty()) {
    const Step step = pending.back();
    pending.pop_back();
    if (lineage.has(step.name)) continue;
    if (const Loaded type = step.loader->find(step.name); type && !type->tooNew) {
      add(type, step.superclass);
    } else if (lineage.gap.empty()) {
      lineage.gap = step.name;
      lineage.beforeGap = lineage.all.size();
    }
  }
  return lineage;
}

}  // namespace

Loaded ClassPath::find(std::string_view name) const {
  if (const Loaded type = platform_.find(name); type || isPlatformPackage(packageOf(name))) return type;
  for (std::size_t at = 0; at < archives_.size(); ++at) {
    if (const ClassInfo* info = archives_[at]->find(name)) return {info, this, at};
  }
  return {};
}

bool ClassPath::hasPackage(std::string_view package) const {
  return platform_.hasPackage(package) ||
         std::ranges::any_of(archives_, [&](const ClassIndex* archive) { return archive->hasPackage(package); });
}

const Lineage& Hierarchy::lineageOf(const Loaded& type) {
  const auto found = lineages_.find(type.info);
  return found != lineages_.end() ? found->second : lineages_.emplace(type.info, trace(type)).first->second;
}

Resolved Hierarchy::resolve(const Loaded& type, std::string_view name, std::string_view descriptor) {
  if (name == constructorName) return {type, type->find(name, descriptor)};
  if (descriptor.starts_with('(')) return resolveMethod(type, name, descriptor);
  const Lineage& lineage = lineageOf(type);
  for (std::size_t at = 0; at < std::min(lineage.all.size(), lineage.beforeGap); ++at) {
    if (const Member* field = lineage.all[at]->find(name, descriptor)) return {lineage.all[at], field};
  }
  return {};
}

Resolved Hierarchy::resolveMethod(const Loaded& type, std::string_view name, std::string_view descriptor) {
  const Lineage& lineage = lineageOf(type);
  for (const Loaded& each : lineage.classes) {
    const Member* method = signaturePolymorphic(*each.info, name);
    if (method == nullptr) method = each->find(name, descriptor);
    if (method == nullptr) continue;
    const bool ofObject = type->has(isInterface) && each.info != type.info;
    if (!ofObject || (method->has(isPublic) && !method->has(isStatic))) return {each, method};
  }
  if (!lineage.rooted) return {};
  const std::vector<Resolved> methods = interfaceMethods(type, name, descriptor);
  const auto concrete =
      std::ranges::find_if(methods, [](const Resolved& each) { return !each.member->has(isAbstract); });
  if (concrete != methods.end()) return *concrete;
  return methods.empty() ? Resolved() : methods.front();
}

std::vector<Resolved> Hierarchy::interfaceMethods(const Loaded& type, std::string_view name,
                                                  std::string_view descriptor) {
  std::vector<Resolved> all;
  for (const Loaded& each : lineageOf(type).all) {
    const Member* method = each->has(isInterface) ? each->find(name, descriptor) : nullptr;
    if (method != nullptr && method->isVirtual()) all.push_back({each, method});
  }
  std::vector<Resolved> specific;
  std::ranges::copy_if(all, std::back_inserter(specific), [&](const Resolved& candidate) {
    return std::ranges::none_of(all, [&](const Resolved& other) {
      return other.member != candidate.member && lineageOf(other.owner).has(candidate.owner->name);
    });
  });
  return specific;
}

std::vector<std::string> collidingClasses(const ClassIndex& first, const ClassIndex& second, const Loader& platform) {
  std::vector<std::string> names;
  for (const ClassInfo& type : first.classes) {
    const ClassInfo* rival = second.find(type.name);
    if (rival == nullptr || rival->digest == type.digest || type.name.ends_with("package-info")) continue;
    if (!platform.hasPackage(packageOf(type.name))) names.push_back(javaName(type.name));
  }
  return names;
}

}  // namespace farsolve::jvm
