#include "adl/classfile/diff.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <span>

#include "adl/classfile/names.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::jvm {
namespace {

enum Victims : unsigned { nobody = 0, callers = 1, implementers = 2, everybody = 3 };

/// The declared identifier or else, as text, all that the JVM computes one from.
std::string serialIdentity(const ClassInfo& type) {
  const Member* declared = type.find(serialField, "J");
  if (declared != nullptr && !declared->constant.empty()) return std::string(declared->constant);
  constexpr unsigned transient = 0x80;
  constexpr unsigned modifiers = 0xDFF;
  std::set<std::string> parts(type.interfaces.begin(), type.interfaces.end());
  for (const Member& member : type.members) {
    if (member.has(isPrivate) && (member.isMethod() || member.has(isStatic | transient))) continue;
    parts.insert(fmt::format("{}{}{}", member.name, member.descriptor, member.flags & modifiers));
  }
  std::string identity = std::to_string(type.flags & (isPublic | isFinal | isAbstract));
  for (const std::string& part : parts) identity += ' ' + part;
  return identity;
}

bool serialChanged(const Lineage& before, const ClassInfo& after) {
  const ClassInfo& type = *before.all.front().info;
  if (type.has(isInterface) || before.has("java/lang/Enum") || before.has("java/lang/Record")) return false;
  const bool serializable = before.has("java/io/Serializable") || before.gap == "java/io/Serializable";
  return (serializable || type.find(serialField, "J") != nullptr) && serialIdentity(type) != serialIdentity(after);
}

bool overrides(const Lineage& lineage, const Member& method) {
  return std::ranges::any_of(std::span(lineage.all).subspan(1), [&](const Loaded& super) {
    const Member* inherited = super->find(method.name, method.descriptor);
    return inherited != nullptr && inherited->isVirtual();
  });
}

bool hasApiConstructor(const ClassInfo& type) {
  return std::ranges::any_of(type.members, [](const Member& m) { return m.name == constructorName && m.isApi(); });
}

/// Whether a class in another archive can name it as a supertype.
bool isExtensible(const ClassInfo& type) {
  return !type.has(isFinal) && type.permitted.empty() && (type.has(isInterface) || hasApiConstructor(type));
}

/// The public classes that a compiled program can refer to. One inside a hidden class counts only if the API leads to
/// it: as a supertype, as a member of one, or as a type in a signature.
std::set<std::string_view> apiClassesOf(const ClassIndex& archive) {
  std::multimap<std::string_view, std::string_view> nested;
  std::vector<std::string_view> pending;
  for (const ClassInfo& type : archive.classes) {
    if (archive.isNameable(type)) {
      pending.push_back(type.name);
    } else if (type.has(isPublic)) {
      nested.emplace(type.outer, type.name);
    }
  }
  std::set<std::string_view> exposed;
  while (!pending.empty()) {
    const ClassInfo* type = archive.find(pending.back());
    pending.pop_back();
    if (type == nullptr || !exposed.insert(type->name).second || nested.empty()) continue;
    pending.push_back(type->super);
    pending.insert(pending.end(), type->interfaces.begin(), type->interfaces.end());
    for (auto [entry, end] = nested.equal_range(type->name); entry != end; ++entry) pending.push_back(entry->second);
    for (const Member& member : type->members) {
      if (member.isApi()) std::ranges::copy(classesIn(member.descriptor), std::back_inserter(pending));
    }
  }
  std::erase_if(exposed, [&](std::string_view name) { return !archive.find(name)->has(isPublic); });
  return exposed;
}

class Differ {
 public:
  Differ(const ClassIndex& before, const ClassIndex& after, const Loader& platform)
      : before_(before), after_(after), old_(platform, {&before}), new_(platform, {&after}) {}

  ApiDiff run() && {
    const std::set<std::string_view> oldApi = apiClassesOf(before_);
    const std::set<std::string_view> newApi = apiClassesOf(after_);
    for (const ClassInfo& type : before_.classes) {
      const ClassInfo* successor = after_.find(type.name);
      if (successor != nullptr && successor->digest == type.digest && type.tooNew) continue;
      if (successor == nullptr || successor->digest != type.digest) raise(Bump::patch);
      if (type.tooNew || (successor != nullptr && successor->tooNew)) {
        result_.unknown.push_back(javaName(type.name));
      } else if (oldApi.contains(type.name) && (successor == nullptr || !successor->has(isPublic))) {
        note(javaName(type.name), successor == nullptr ? "removed" : "no longer public", everybody);
      } else if (oldApi.contains(type.name)) {
        compareClass({&type, &old_}, {successor, &new_});
      }
    }
    for (const ClassInfo& type : after_.classes) {
      const ClassInfo* former = before_.find(type.name);
      if (former == nullptr) raise(Bump::patch);
      if (former == nullptr && type.tooNew) result_.unknown.push_back(javaName(type.name));
      if (newApi.contains(type.name) && !oldApi.contains(type.name) && (former == nullptr || !former->tooNew))
        note(javaName(type.name), "added", nobody);
    }
    return std::move(result_);
  }

 private:
  void raise(Bump bump) { result_.bump = std::max(result_.bump, bump); }

  void note(std::string subject, std::string change, unsigned victims) {
    if (ofClosedBase_ && victims != implementers) return;
    if (!extensible_) victims &= callers;
    const Bump bump = victims == nobody ? Bump::minor : Bump::major;
    raise(bump);
    result_.changes.push_back(
        {std::move(subject), std::move(change), bump, (victims & callers) != 0, (victims & implementers) != 0});
  }

  void compareClass(const Loaded& was, const Loaded& is) {
    extensible_ = isExtensible(*was.info);
    const std::string name = javaName(was->name);
    const auto gained = [&](Flag flag) { return is->has(flag) && !was->has(flag); };
    if (was->has(isInterface) != is->has(isInterface)) {
      note(name, is->has(isInterface) ? "became an interface" : "became a class", everybody);
    } else {
      if (gained(isFinal)) note(name, "made final", implementers);
      if (gained(isAbstract)) note(name, "made abstract", hasApiConstructor(*was.info) ? callers : nobody);
      if (was->permitted.empty() && !is->permitted.empty()) note(name, "sealed", implementers);
      compareSupertypes(hierarchy_.lineageOf(was), hierarchy_.lineageOf(is));
      forEachApiMember(was, is, [&](const Member& member) { compareMember(member, was, is); });
      forEachApiMember(is, was, [&](const Member& member) { noteIfAdded(member, was); });
      if (serialChanged(hierarchy_.lineageOf(was), *is.info))
        note(name, "serialVersionUID changed: old streams are refused", nobody);
    }
    extensible_ = true;
  }

  void compareSupertypes(const Lineage& was, const Lineage& is) {
    const std::string name = javaName(was.all.front()->name);
    if (was.gap != is.gap) result_.unknown.push_back("the supertypes of " + name);
    for (const Loaded& super : was.all) {
      if (super->has(isPublic) && !is.has(super->name) && (is.gap.empty() || is.gap == was.gap)) {
        note(name, "no longer a " + javaName(super->name), everybody);
      }
    }
    for (const Loaded& super : is.all) {
      if (super->has(isPublic) && !was.has(super->name)) note(name, "now a " + javaName(super->name), nobody);
    }
  }

  /// Its own, and those that it inherits. A public supertype that `other` has too speaks for its members, unless
  /// `other` takes one from elsewhere. If that supertype cannot be extended, it speaks for their callers alone.
  template <class Visit>
  void forEachApiMember(const Loaded& type, const Loaded& other, Visit visit) {
    for (const Loaded& each : hierarchy_.lineageOf(type).all) {
      const bool isShared =
          each.info != type.info && each->has(isPublic) && hierarchy_.lineageOf(other).has(each->name);
      for (const Member& member : each->members) {
        if (!member.isApi() || (isShared && member.name == constructorName)) continue;
        const bool isSpokenFor = isShared && !isRedeclared(other, member, each->name);
        if (isSpokenFor && (!extensible_ || isExtensible(*each.info))) continue;
        ofClosedBase_ = isSpokenFor;
        if (hierarchy_.resolve(type, member.name, member.descriptor).member == &member) visit(member);
      }
    }
    ofClosedBase_ = false;
  }

  bool isRedeclared(const Loaded& type, const Member& member, std::string_view owner) {
    const Resolved found = hierarchy_.resolve(type, member.name, member.descriptor);
    return found.member != nullptr && found.owner->name != owner &&
           (found.owner.info == type.info || !found.owner->has(isPublic));
  }

  /// Whether each subtype elsewhere must now write the method itself.
  static bool needsBody(const Loaded& type, const Member& method) {
    const Loaded object = type.loader->find(objectClass);
    const Member* inherited = object && type->has(isInterface) ? object->find(method.name, method.descriptor) : nullptr;
    return method.has(isAbstract) && !method.hasDefault && (inherited == nullptr || !inherited->has(isPublic));
  }

  void compareMember(const Member& was, const Loaded& formerType, const Loaded& type) {
    const auto subject = [&] { return javaMember(type->name, was.name, was.descriptor); };
    const Member* is = hierarchy_.resolve(type, was.name, was.descriptor).member;
    const unsigned users = was.has(isPublic) ? everybody : implementers;
    if (is == nullptr) {
      const bool certain = hierarchy_.lineageOf(type).gap.empty() || was.name == constructorName;
      return certain ? note(subject(), "removed", users) : result_.unknown.push_back(subject());
    }
    const auto gained = [&](Flag flag) { return is->has(flag) && !was.has(flag); };
    if (!is->isApi()) return note(subject(), "no longer accessible", users);
    // Only a subclass could ever call the constructor of an abstract class.
    const bool isForSubclasses = was.name == constructorName && formerType->has(isAbstract);
    if (gained(isProtected)) note(subject(), "made protected", isForSubclasses ? nobody : callers);
    if (gained(isPublic)) note(subject(), "made public", nobody);
    if (is->has(isStatic) != was.has(isStatic))
      note(subject(), is->has(isStatic) ? "made static" : "no longer static", users);
    if (gained(isFinal))
      note(subject(), "made final", !was.isMethod() ? users : was.isVirtual() ? implementers : nobody);
    if (gained(isAbstract) && needsBody(type, *is)) note(subject(), "made abstract", implementers);
    if (was.hasDefault && !is->hasDefault) note(subject(), "lost its default", implementers);
    if (!was.constant.empty() && was.constant != is->constant && was.name != serialField) {
      note(subject(), fmt::format("constant changed: compiled code keeps {}", was.constant), nobody);
    }
  }

  void noteIfAdded(const Member& member, const Loaded& was) {
    const Member* former = hierarchy_.resolve(was, member.name, member.descriptor).member;
    if (former != nullptr && former->isApi()) return;
    const bool isDemanding = needsBody(was, member);
    note(javaMember(was->name, member.name, member.descriptor), isDemanding ? "added, abstract" : "added",
         isDemanding ? implementers : nobody);
  }

  const ClassIndex& before_;
  const ClassIndex& after_;
  ClassPath old_;
  ClassPath new_;
  Hierarchy hierarchy_;
  ApiDiff result_;
  bool extensible_ = true;     // whether the class being compared can have subtypes elsewhere
  bool ofClosedBase_ = false;  // whether the member being compared is inherited from a class that cannot
};

}  // namespace

ApiDiff diff(const ClassIndex& before, const ClassIndex& after, const Loader& platform) {
  return Differ(before, after, platform).run();
}

std::vector<LinkFinding> silentChanges(Hierarchy& old, const Loaded& then, Hierarchy& current, const Loaded& now) {
  std::vector<LinkFinding> risks;
  const auto add = [&](std::string reference, std::string cause) {
    risks.push_back({javaName(now->name), std::move(reference), "", std::move(cause)});
  };
  const Lineage& lineage = current.lineageOf(now);
  for (const Member& method : now->members) {
    if (method.isVirtual() && lineage.gap.empty() && overrides(old.lineageOf(then), method) &&
        !overrides(lineage, method)) {
      add(javaMember(now->name, method.name, method.descriptor), "it no longer overrides anything");
    }
  }
  std::set<std::string_view> owners{now->super};
  for (const Reference& reference : now->references) owners.insert(reference.owner);
  for (const std::string_view owner : owners) {
    const Loaded was = then.loader->find(owner);
    const Loaded is = now.loader->find(owner);
    if (!was || (is && (is->tooNew || is->digest == was->digest))) continue;
    if (is && serialChanged(old.lineageOf(was), *is.info)) add(javaName(owner), "its serialVersionUID changed");
    for (const Member& field : was->members) {
      if (field.constant.empty() || field.name == serialField) continue;
      const Member* successor = is ? current.resolve(is, field.name, field.descriptor).member : nullptr;
      if (successor != nullptr && successor->constant == field.constant) continue;
      add(javaMember(owner, field.name, field.descriptor),
          fmt::format("the old value {} may be compiled in", field.constant));
    }
  }
  return risks;
}

}  // namespace farsolve::jvm
