#include "archive/publish/class_gatherer.hpp"

#include <fmt/format.h>

#include "adl/classfile/names.hpp"
#include "adl/fractal/relations.hpp"
#include "adl/fractal/scope.hpp"
#include "archive/formats/class_index.hpp"
#include "resolver/catalog/wording.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

std::string withSlashes(std::string name) {
  std::ranges::replace(name, '.', '/');
  return name;
}

/// The classes that a definition names, with the defaults of its arguments filled in.
std::vector<std::string> namedClasses(const Definition& definition) {
  const ArgumentScope scope({nullptr, &definition}, {});
  std::vector<std::string> names;
  for (const NamedClass& named : definition.classes) {
    const std::string name = scope.fill(named.name, named.line).text;
    if (!hasVariable(name)) names.push_back(withSlashes(name));
  }
  return names;
}

/// A value that a definition passes to a template may be the name of a class.
std::vector<std::string> passedValues(const Definition& definition) {
  std::vector<std::string> values;
  for (const Element& element : definition.elements) {
    for (const Reference& reference : parseReferences(isStrong(element.kind) ? element.target : std::string_view())) {
      for (const Argument& argument : reference.arguments) values.push_back(withSlashes(std::string(argument.value)));
    }
  }
  return values;
}

/// No other name can lead out of a path.
bool isClassName(std::string_view name) {
  return !name.empty() && name.front() != '/' && name.find_first_of(".\\") == std::string_view::npos &&
         name.find("//") == std::string_view::npos && std::ranges::none_of(name, isControl);
}

std::string javaNameOf(std::string_view file) {
  return jvm::javaName(file.substr(0, file.size() - classSuffix.size()));
}

/// Whatever starts a component has these.
bool isOfRuntime(std::string_view name) {
  constexpr std::array<std::string_view, 3> runtime{"java/", "org/objectweb/fractal/api/",
                                                    "org/objectweb/fractal/util/"};
  return std::ranges::any_of(runtime, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

}  // namespace

const jvm::Mentions& ClassGatherer::mentionsOf(const PathLocation& file) {
  const auto [entry, isNew] = mentions_.try_emplace(file.place());
  const std::string bytes = isNew ? file.read() : "";
  try {
    if (isNew) entry->second = jvm::mentionsIn(bytes);
  } catch (const InputError& error) {
    warnings_.push_back(
        fmt::format("{}: {}, so it is packed without the classes that it may use", file.place(), error.cause()));
  }
  return entry->second;
}

const ClassGatherer::Reach& ClassGatherer::reachOf(const DefinitionFile& file) {
  if (const auto known = reaches_.find(&file); known != reaches_.end()) return known->second;
  Reach reach;
  for (const ListedFile& listed : file.definition.files) reach.found.emplace(listed.path, PathLocation());
  std::vector<std::pair<std::string, bool>> pending;  // each with whether it has to be there
  if (file.definition.files.empty()) {
    for (std::string& name : namedClasses(file.definition)) pending.emplace_back(std::move(name), true);
    for (std::string& name : passedValues(file.definition)) pending.emplace_back(std::move(name), false);
  }
  std::set<std::pair<std::string, bool>> seen;
  while (!pending.empty()) {
    const auto [name, isNeeded] = std::move(pending.back());
    pending.pop_back();
    const std::string path = name + std::string(classSuffix);
    if (!isClassName(name) || isOfRuntime(name) || reach.found.contains(path) || !seen.emplace(name, isNeeded).second)
      continue;
    const std::optional<PathLocation> found = paths_.locate(file, path);
    if (!found && isNeeded && !jdk_.hasPackage(jvm::packageOf(name))) reach.missing.insert(path);
    if (!found) continue;
    reach.found.emplace(path, *found);
    const jvm::Mentions& mentions = mentionsOf(*found);
    for (const std::string& other : mentions.classes) pending.emplace_back(other, true);
    for (const std::string& other : mentions.described) pending.emplace_back(other, false);
  }
  return reaches_.emplace(&file, std::move(reach)).first->second;
}

const ClassGatherer::Needs& ClassGatherer::needsOf(const DefinitionFile& file) {
  const auto [entry, isNew] = needs_.try_emplace(&file);
  Needs& needs = entry->second;
  if (!isNew) return needs;
  try {
    for (const Requirement& requirement : describe(DefinitionSet({file.definition})).relations.requirements) {
      const Atom& atom = requirement.alternatives.front();
      if (requirement.optional || repels(requirement.kind) || atom.space == interfaceSpace) continue;
      if (atom.space == javaPackageSpace) {
        needs.javaPackages.push_back(withSlashes(atom.name));
      } else if (const DefinitionFile* other = paths_.referredTo(atom.name, atom.range)) {
        needs.definitions.push_back(other);
      } else {
        needs.packages.push_back(atom.name);
      }
    }
  } catch (const InputError&) {
    return needs;  // a bad neighbour is reported when it is packed itself
  }
  return needs;
}

/// All that it needs, directly or not. Those that need it in turn are left out, or each could count on the other.
std::vector<const DefinitionFile*> ClassGatherer::suppliersOf(const DefinitionFile& file) {
  std::vector<const DefinitionFile*> needed{&file};
  std::map<const DefinitionFile*, std::vector<const DefinitionFile*>> users{{&file, {}}};
  for (std::size_t at = 0; at < needed.size(); ++at) {
    for (const DefinitionFile* other : needsOf(*needed[at]).definitions) {
      if (!users.contains(other)) needed.push_back(other);
      users[other].push_back(needed[at]);
    }
  }
  std::set<const DefinitionFile*> mutual{&file};
  for (std::vector<const DefinitionFile*> pending{&file}; !pending.empty();) {
    const DefinitionFile* next = pending.back();
    pending.pop_back();
    for (const DefinitionFile* user : users[next]) {
      if (mutual.insert(user).second) pending.push_back(user);
    }
  }
  std::erase_if(needed, [&](const DefinitionFile* other) { return mutual.contains(other); });
  return needed;
}

void ClassGatherer::warnOfUnlisted(const DefinitionFile& file) {
  const Definition& definition = file.definition;
  const auto isJar = [](const ListedFile& listed) { return listed.path.ends_with(".jar"); };
  if (std::ranges::any_of(definition.files, isJar)) return;
  for (const auto& [name, line, isContent] : definition.classes) {
    const std::string path = withSlashes(name) + std::string(classSuffix);
    const auto hasIt = [&](const DefinitionFile* other) { return reachOf(*other).found.contains(path); };
    if (!isContent || !isClassName(withSlashes(name)) || hasIt(&file) || !paths_.locate(file, path) ||
        std::ranges::any_of(suppliersOf(file), hasIt)) {
      continue;
    }
    appendOnce(warnings_,
               fmt::format("{}:{}: the class {} is not packed, since the definition lists its files and {} is "
                           "not among them",
                           definition.file, line, name, path));
  }
}

ClassGatherer::Classes ClassGatherer::classesOf(const DefinitionFile& file) {
  if (!file.definition.files.empty()) {
    warnOfUnlisted(file);
    return {};
  }
  auto [found, missing] = Reach(reachOf(file));
  std::vector<const DefinitionFile*> suppliers;
  if (!found.empty() || !missing.empty()) suppliers = mentions_.empty() ? needsOf(file).definitions : suppliersOf(file);
  for (const DefinitionFile* supplier : suppliers) {
    for (const auto& [path, location] : reachOf(*supplier).found) {
      found.erase(path);
      missing.erase(path);
    }
  }
  suppliers.push_back(&file);
  for (const DefinitionFile* supplier : suppliers) {
    const Needs& needs = needsOf(*supplier);
    const auto isImported = [&](const std::string& path) { return contains(needs.javaPackages, jvm::packageOf(path)); };
    std::erase_if(missing, isImported);
    std::erase_if(found, [&](const auto& entry) {
      return isImported(entry.first) || std::ranges::any_of(needs.packages, [&](const std::string& name) {
               return entry.second.path->isPackage(name);
             });
    });
  }
  if (!missing.empty() && std::ranges::count(missing_, &file.definition, &decltype(missing_)::value_type::first) == 0) {
    std::vector<std::string>& names = missing_.emplace_back(&file.definition, 0).second;
    for (const std::string& path : missing) names.push_back(javaNameOf(path));
  }
  return found;
}

std::vector<std::string> ClassGatherer::warnings() const {
  std::vector<std::string> warnings = warnings_;
  if (mentions_.empty() && missing_.size() > 1) {
    std::vector<std::string> all;
    for (const auto& [definition, names] : missing_) all.insert(all.end(), names.begin(), names.end());
    sortUnique(all);
    warnings.push_back(
        fmt::format("no --path has any class that the definitions name ({}), so the packages cannot run; "
                    "add the folder or jar of compiled classes as a --path",
                    listOf(all, 4)));
    return warnings;
  }
  for (const auto& [definition, names] : missing_) {
    warnings.push_back(fmt::format("{}: {} needs the {} {}, which no --path has", definition->file, definition->name,
                                   names.size() > 1 ? "classes" : "class", listOf(names, 6)));
  }
  return warnings;
}

}  // namespace farsolve
