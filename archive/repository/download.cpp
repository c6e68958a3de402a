#include "archive/repository/download.hpp"

#include <fmt/format.h>

#include "adl/link.hpp"
#include "archive/formats/package_file.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// The alternatives of every mandatory requirement that `present` does not meet.
std::vector<Atom> unmetAtoms(const Description& package, const Catalog& present) {
  std::vector<Atom> atoms;
  const auto isReal = [](Match match) { return match.standIn == 0; };
  const auto collect = [&](const Relations& relations) {
    for (const Requirement& requirement : relations.requirements) {
      if (requirement.optional || repels(requirement.kind)) continue;
      if (std::ranges::any_of(present.matches(requirement.alternatives), isReal)) continue;
      for (const Atom& atom : requirement.alternatives) appendOnce(atoms, atom);
    }
  };
  collect(package.relations);
  std::ranges::for_each(package.variants, collect);
  return atoms;
}

std::vector<std::string> askForProviders(const Atom& interface, const PackageSource& source) {
  if (interface.range.empty() || isVersion(interface.range)) {
    return source.findPackages(joinVersion(interface.name, interface.range));
  }
  // The specification has no ranges, so a source that is written to it knows only the bare signature.
  const std::vector<std::string> inRange = source.findPackages(interface.name + "@" + interface.range);
  return inRange.empty() ? source.findPackages(interface.name) : inRange;
}

}  // namespace

void Download::add(const std::string& name, std::string_view content) {
  const std::string file = folder_.path() / std::to_string(packages_.size());
  writeNewFile(file, content);
  try {
    packages_.push_back(readOnePackage(file));
  } catch (const InputError& error) {
    Where where = error.where();
    if (where.file.starts_with(file)) where.file.replace(0, file.size(), name);
    throw InputError(where, error.cause());
  }
  positions_.emplace(name, names_.size());
  names_.push_back(name);
}

std::size_t Download::fetch(const std::string& name, const PackageSource& source) {
  if (!positions_.contains(name)) {
    const std::unique_ptr<Package> package = source.getPackage(name);
    if (!package) throw RefusalError(fmt::format("the source has no package {}", name));
    const std::string fullName = package->getName();
    if (!positions_.contains(fullName)) add(fullName, package->getContent());
    positions_.emplace(name, positions_.at(fullName));
  }
  return positions_.at(name);
}

void Download::fetchProviders(const Atom& interface, const PackageSource& source) {
  for (const std::string& name : askForProviders(interface, source)) {
    const std::size_t position = fetch(name, source);
    appendOnce(preferred_, packages_[position].name);
    providers_[interface.name].insert(packages_[position].name);
  }
}

void Download::fetchDependency(std::size_t dependent, const Atom& needed, const PackageSource& source) {
  const std::vector<std::string> all = source.getPackageDependencies(names_[dependent]);
  const auto isNeeded = [&](std::string_view name) { return name == needed.name; };
  std::vector<std::string> named = all;
  std::erase_if(named, [&](const std::string& name) { return !isNeeded(splitVersion(name, isNeeded).name); });
  // A name that no package has is a virtual one, which any of them may provide.
  for (const std::string& name : named.empty() ? all : named) fetch(name, source);
}

// A package inherits interfaces from those that it extends, so each round links again before it looks.
void Download::addWithCandidates(const std::string& name, const PackageSource& source, const Catalog& present) {
  fetch(name, source);
  std::set<std::tuple<bool, std::string, std::string>> asked;
  for (std::size_t count = 0; count < packages_.size();) {
    count = packages_.size();
    link(packages_, &present);
    for (std::size_t at = 0; at < count; ++at) {
      for (const Atom& atom : unmetAtoms(packages_[at], present)) {
        if (!asked.emplace(namesPackages(atom.space), atom.name, atom.range).second) continue;
        if (atom.space == interfaceSpace) {
          fetchProviders(atom, source);
        } else if (namesPackages(atom.space)) {
          fetchDependency(at, atom, source);
        }
      }
    }
  }
}

void Download::steer(Policy& policy, const Catalog& present) const {
  policy.prefer.insert(policy.prefer.begin(), preferred_.begin(), preferred_.end());
  for (const auto& [signature, names] : providers_) {
    // A sole answer is binding, unless that would take a provider away from what is installed.
    const Atom anyVersion{std::string(interfaceSpace), signature};
    if (names.size() == 1 && present.matches({&anyVersion, 1}).empty()) policy.providers[signature] = *names.begin();
  }
}

}  // namespace farsolve
