#include "adl/maven/effective.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "adl/maven/properties.hpp"
#include "adl/text/decode.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::maven {
namespace {

bool isImport(const Dependency& entry) { return entry.scope == "import" && entry.type == "pom"; }

void substitute(Pom& pom) {
  Properties properties(pom);
  for (auto* list : {&pom.dependencies, &pom.managed}) {
    for (Dependency& dependency : *list) properties.expand(dependency);
  }
  if (pom.relocation) properties.expand(*pom.relocation);
  pom.packaging = properties.expand(pom.packaging, {pom.file});
  for (auto& [key, text] : pom.about) text = properties.expand(text, {pom.file});
}

void applyManagement(Pom& pom) {
  std::unordered_map<std::string, std::vector<Dependency*>> declared;
  for (Dependency& dependency : pom.dependencies) declared[dependency.key()].push_back(&dependency);
  for (const Dependency& rule : pom.managed) {
    const auto found = declared.find(rule.key());
    if (found == declared.end()) continue;
    for (Dependency* dependency : found->second) {
      if (dependency->target.version.empty()) dependency->target.version = rule.target.version;
      if (dependency->scope.empty()) dependency->scope = rule.scope;
      if (dependency->exclusions.empty()) dependency->exclusions = rule.exclusions;
    }
  }
}

}  // namespace

const Pom& Inheritance::follow(const Dependency& reference, std::string_view role, const Trail& trail) const {
  const Coordinates& target = reference.target;
  const std::string label = fmt::format("its {} {}", role, inQuotes(target.name() + " " + target.version));
  if (!parseName(target.name()) || !isVersion(target.version)) {
    const bool isUnresolved = label.find("${") != std::string::npos;
    throw InputError(reference.where, label + (isUnresolved ? " has an undefined property" : " is malformed"));
  }
  const Pom* found = find_(target);
  if (found == nullptr) throw InputError(reference.where, label + " is in no source");
  if (contains(trail, found)) throw InputError(reference.where, label + " leads back here, in a cycle");
  limits::depth.check(trail.size(), reference.where, "the chain of POMs");
  return *found;
}

Pom Inheritance::withParents(const Pom& pom) const {
  Pom whole = pom;
  if (pom.parent && whole.own.group.empty()) whole.own.group = pom.parent->target.group;
  if (pom.parent && whole.own.version.empty()) whole.own.version = pom.parent->target.version;
  for (Trail trail{&pom}; trail.back()->parent;) {
    const Pom& parent = follow(*trail.back()->parent, "parent", trail);
    trail.push_back(&parent);
    whole.properties.insert(parent.properties.begin(), parent.properties.end());
    merge(whole.dependencies, parent.dependencies, false);
    merge(whole.managed, parent.managed, false);
  }
  return whole;
}

Pom Inheritance::withImports(const Pom& pom, Trail trail) const {
  Pom whole = withParents(pom);
  substitute(whole);
  trail.push_back(&pom);
  std::vector<Dependency> imports;
  std::ranges::copy_if(whole.managed, std::back_inserter(imports), isImport);
  std::erase_if(whole.managed, isImport);
  for (const Dependency& import : imports) {
    merge(whole.managed, managementOf(follow(import, "imported BOM", trail), trail), false);
  }
  return whole;
}

const std::vector<Dependency>& Inheritance::managementOf(const Pom& bom, const Trail& trail) const {
  std::unique_lock lock(mutex_);
  if (const auto known = management_.find(&bom); known != management_.end()) return known->second;
  lock.unlock();
  Pom whole = withImports(bom, trail);
  lock.lock();
  return management_.try_emplace(&bom, std::move(whole.managed)).first->second;
}

Pom Inheritance::effective(const Pom& pom) const {
  Pom whole = withImports(pom, {});
  applyManagement(whole);
  return whole;
}

}  // namespace farsolve::maven
