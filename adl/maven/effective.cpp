#include "adl/maven/effective.hpp"

#include <fmt/format.h>

#include "adl/maven/properties.hpp"
#include "adl/text/decode.hpp"
#include "resolver/model/limits.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::maven {
namespace {

void fillIn(Dependency& dependency, const Dependency& rule) {
  if (dependency.target.version.empty()) dependency.target.version = rule.target.version;
  if (dependency.scope.empty()) dependency.scope = rule.scope;
  if (dependency.systemPath.empty()) dependency.systemPath = rule.systemPath;
  if (dependency.exclusions.empty()) dependency.exclusions = rule.exclusions;
}

bool hasProperties(const Dependency& plain) {
  const auto hasOne = [](const std::string& text) { return contains(text, '$'); };
  return hasOne(plain.target.version) || hasOne(plain.optional) || std::ranges::any_of(plain.exclusions, hasOne);
}

void requireValid(const Dependency& dependency) {
  if (const std::string why = dependency.invalidity(); !why.empty()) throw InvalidPom(dependency.where(), why);
}

}  // namespace

/// The steps from an inherited POM to an effective one. A parent may manage a thousand artifacts, of which a dependency
/// uses ten, so the others are looked at only if the whole management is wanted.
class ModelBuilder::Assembly {
 public:
  Assembly(const ModelBuilder& builder, const Inherited& pom, const Environment& environment, bool keepsManagement)
      : builder_(builder),
        pom_(pom),
        environment_(environment),
        keepsManagement_(keepsManagement),
        interpolator_(interpolatorOf(pom, environment)) {}

  EffectivePom finish(Lineage importers) {
    readHead();
    result_.dependencies.reserve(pom_.dependencies.size());
    for (const Dependency* written : pom_.dependencies) {
      Dependency& dependency = result_.dependencies.emplace_back(interpolator_.expand(*written));
      declared_[dependency.key] = &dependency;
    }
    importers.push_back(pom_.lineage.front());
    management_.entries = managementUnder(importers);
    for (const Dependency* rule : management_.entries) {
      if (const auto found = declared_.find(rule->key); found != declared_.end()) fillIn(*found->second, *rule);
      if (!rule->isPlain) requireValid(*rule);
    }
    for (const Dependency& dependency : result_.dependencies) {
      requireValid(dependency);
      if (dependency.target.version.empty())
        throw InvalidPom(dependency.where(), "no version is given or managed for " + dependency.target.name());
    }
    return std::move(result_);
  }

  /// After `finish`.
  Bom& management() { return management_; }

 private:
  void readHead() {
    const Pom& own = *pom_.lineage.front();
    const auto expand = [&](std::string_view text) { return interpolator_.expand(text, {own.file}); };
    result_.file = own.file;
    result_.own = {expand(own.own.group), expand(own.own.artifact), expand(own.own.version)};
    result_.packaging = expand("${project.packaging}");
    for (const auto& [key, element] : {std::pair{"description", "description"}, {"project", "url"}}) {
      if (!own.rest.textOf(element).empty()) result_.about[key] = expand(own.rest.textOf(element));
    }
    for (const Pom* pom : pom_.lineage) {
      for (const XmlElement* license : pom->rest.listed("licenses", "license")) {
        if (const auto name = license->textOf("name"); !name.empty())
          result_.about["license"].append(result_.about["license"].empty() ? "" : ", ").append(onOneLine(name));
      }
      if (result_.about.contains("license")) break;
    }
    for (const Section* section : std::span(pom_.sections).first(pom_.ownSections)) {
      if (section->relocation && !result_.relocation) result_.relocation = interpolator_.expand(*section->relocation);
      if (!section->modules.empty() && result_.packaging != "pom")
        throw InvalidPom({own.file, section->modules.front().second}, "it has modules, but its packaging is not pom");
    }
    if (environment_.folder.empty()) return;
    result_.builtJar = expand("${project.build.directory}/${project.build.finalName}");
    if (!result_.builtJar.starts_with('/')) result_.builtJar.insert(0, environment_.folder + "/");
  }

  /// Its own and inherited entries come first, then those of each BOM.
  Declarations managementUnder(const Lineage& importers) {
    Declarations rules;
    Declarations imports;
    for (const Dependency* rule : pom_.managed) {
      if (rule->isPlain && !keepsManagement_ && !declared_.contains(rule->key)) continue;
      if (!rule->isPlain || hasProperties(*rule))
        rule = &management_.expanded.emplace_back(interpolator_.expand(*rule));
      (rule->isImport() ? imports : rules).push_back(rule);
    }
    if (imports.empty()) return rules;
    const std::vector<const Bom*> boms = builder_.bomsOf(imports, importers);
    Declarations imported;
    for (const Bom* bom : boms) {
      if (keepsManagement_) {
        imported.insert(imported.end(), bom->entries.begin(), bom->entries.end());
        continue;
      }
      for (const Dependency& dependency : result_.dependencies) {
        if (const auto found = bom->byKey.find(dependency.key); found != bom->byKey.end())
          imported.push_back(found->second);
      }
    }
    merge(rules, imported, false);
    return rules;
  }

  const ModelBuilder& builder_;
  const Inherited& pom_;
  const Environment& environment_;
  bool keepsManagement_;
  Interpolator interpolator_;
  EffectivePom result_;
  std::unordered_map<std::string_view, Dependency*> declared_;
  Bom management_;
};

const Pom& ModelBuilder::follow(const Dependency& reference, const Lineage& trail, bool isParent) const {
  const Coordinates target{reference.target.group, reference.target.artifact, reference.target.version};
  const auto label = [&] {
    return fmt::format("its {} {}", isParent ? "parent" : "imported BOM",
                       inQuotes(target.name() + " " + target.version));
  };
  if (target.group.empty() || target.artifact.empty() || target.version.empty())
    throw InvalidPom(reference.where(), label() + " lacks a groupId, an artifactId or a version");
  const Pom* found = find_(target, isParent ? &trail : nullptr);
  if (found == nullptr) {
    const bool isUnresolved = label().find("${") != std::string::npos;
    throw InputError(reference.where(), label() + (isUnresolved ? " has an undefined property" : " is in no source"));
  }
  if (contains(trail, found)) throw InvalidPom(reference.where(), label() + " leads back here, in a cycle");
  if (isParent && found->rest.textOf("packaging") != "pom")
    throw InvalidPom(reference.where(), label() + " does not have the packaging pom");
  limits::depth.check(trail.size(), reference.where(), "the chain of POMs");
  return *found;
}

Lineage ModelBuilder::lineageOf(const Pom& pom) const {
  Lineage lineage{&pom};
  while (lineage.back()->parent) lineage.push_back(&follow(*lineage.back()->parent, lineage, true));
  return lineage;
}

Inherited ModelBuilder::inherited(const Pom& pom) const {
  const Lineage lineage = lineageOf(pom);
  const Inherited* parent = nullptr;
  for (std::size_t at = lineage.size(); --at > 0;) {
    const std::scoped_lock lock(mutex_);
    auto known = ancestors_.find(lineage[at]);
    if (known == ancestors_.end()) {
      Inherited ancestor = inherit(*lineage[at], parent, environment_);
      known = ancestors_.emplace(lineage[at], std::move(ancestor)).first;
    }
    parent = &known->second;
  }
  return inherit(pom, parent, environment_);
}

const ModelBuilder::Bom& ModelBuilder::bomOf(const Pom& pom, const Lineage& importers) const {
  std::unique_lock lock(mutex_);
  if (const auto known = boms_.find(&pom); known != boms_.end()) return known->second;
  lock.unlock();
  const Inherited whole = inherited(pom);
  Assembly assembly(*this, whole, environment_, true);
  assembly.finish(importers);
  Bom& bom = assembly.management();
  bom.byKey.reserve(bom.entries.size());
  for (const Dependency* entry : bom.entries) bom.byKey.emplace(entry->key, entry);
  lock.lock();
  return boms_.try_emplace(&pom, std::move(bom)).first->second;
}

/// The failure of the first that fails is thrown, whichever thread meets one first.
std::vector<const ModelBuilder::Bom*> ModelBuilder::bomsOf(const Declarations& imports,
                                                           const Lineage& importers) const {
  std::vector<const Bom*> boms(imports.size());
  std::vector<std::exception_ptr> failures(imports.size());
  const auto import = [&](std::size_t at) {
    try {
      boms[at] = &bomOf(follow(*imports[at], importers, false), importers);
    } catch (const InputError&) {
      failures[at] = std::current_exception();
    }
  };
  // Only the outermost imports overlap, or the threads would multiply with each level.
  const bool overlaps = overlap_ && importers.size() == 1;
  if (overlaps) overlap_(imports.size(), import);
  for (std::size_t at = 0; at < imports.size(); ++at) {
    if (!overlaps) import(at);
    if (failures[at]) std::rethrow_exception(failures[at]);
  }
  return boms;
}

EffectivePom ModelBuilder::effective(const Pom& pom) const {
  return Assembly(*this, inherited(pom), environment_, false).finish({});
}

EffectivePom ModelBuilder::project(const Pom& pom, const Environment& environment) const {
  const Inherited whole = inheritAll(lineageOf(pom), environment);
  Assembly assembly(*this, whole, environment, true);
  EffectivePom project = assembly.finish({});
  for (const Dependency* entry : assembly.management().entries) project.managed.push_back(*entry);
  return project;
}

Coordinates coordinatesOf(const Inherited& pom, const Environment& environment) {
  const Pom& own = *pom.lineage.front();
  return interpolatorOf(pom, environment)
      .expand({.target = own.own, .file = std::make_shared<std::string>(own.file)})
      .target;
}

std::vector<Repository> repositoriesOf(const Inherited& pom, const Environment& environment) {
  Interpolator interpolator = interpolatorOf(pom, environment);
  std::vector<Repository> repositories;
  for (const Section* section : pom.sections) {
    for (Repository repository : section->repositories) {
      for (std::string* text : {&repository.id, &repository.url}) *text = interpolator.expand(*text, repository.where);
      if (std::ranges::count(repositories, repository.id, &Repository::id) == 0)
        repositories.push_back(std::move(repository));
    }
  }
  return repositories;
}

}  // namespace farsolve::maven
