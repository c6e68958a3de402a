#include "resolver/wiring/class_spaces.hpp"

#include "resolver/model/lists.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::uint32_t unseen = noId - 1;

}  // namespace

ClassSpaces::ClassSpaces(const Catalog& catalog, JavaPackageIds& javaPackages, std::span<const PackageId> members,
                         std::span<const WireRef> wiring)
    : catalog_(catalog), javaPackages_(javaPackages), wiring_(wiring) {
  for (const WireRef& wire : wiring) {
    if (wire.provider != noId && requirementOf(catalog, wire).visibility == Visibility::host)
      attachments_.push_back(&wire);
  }
  // A fragment has a space too, which is empty once it is attached, since a wire to its identity ends there.
  spaces_.reserve(members.size());
  for (const PackageId id : members) {
    if (catalog[id].isVariant()) continue;
    spaceOfPackage_.insert(id, static_cast<std::uint32_t>(spaces_.size()));
    spaces_.emplace_back().host = id;
    if (std::ranges::find(attachments_, id, &WireRef::package) == attachments_.end()) addPart(spaces_.back(), id);
  }
  for (const WireRef* wire : attachments_) {
    spaceOf(wire->provider).fragments.push_back(wire);
    addPart(spaceOf(wire->provider), wire->package);
  }
}

const WireRef* ClassSpaces::attachment(PackageId fragment, PackageId host) const {
  if (host == noId || host == fragment) return nullptr;
  const auto found = std::ranges::find_if(
      attachments_, [&](const WireRef* wire) { return wire->package == fragment && wire->provider == host; });
  return found == attachments_.end() ? nullptr : *found;
}

void ClassSpaces::addPart(Space& space, PackageId part) {
  const PackageView package = catalog_[part];
  for (const WireRef& wire : withKey(wiring_, part, &WireRef::package)) {
    if (wire.from() != space.host) continue;
    const RequirementRecord& requirement = package.requirements()[wire.requirement];
    if (const NameId name = javaPackages_.importOf(package, requirement); name != noId) {
      if (wire.provider == noId) {
        space.unwired.emplace_back(name, &wire);
      } else {
        space.imports.insert(name, static_cast<std::uint32_t>(space.wires.size()));
      }
    }
    if (requirement.visibility == Visibility::exports || requirement.visibility == Visibility::reexport)
      space.bundleWires.push_back(&wire);
    space.wires.push_back(&wire);
  }
  for (const auto& [name, capability] : javaPackages_.exportsOf(part)) {
    const auto [at, isNew] = space.exports.insert(name, static_cast<std::uint32_t>(space.exported.size()));
    if (isNew) space.exported.emplace_back().first = name;
    space.exported[at].second.push_back(capability);
  }
}

void ClassSpaces::depend(View& view, const WireRef* wire) const {
  if (wire == nullptr) return;
  appendOnce(view.wires, wire);
  if (const WireRef* attaching = attachment(wire->package, wire->host)) appendOnce(view.wires, attaching);
  if (const WireRef* attaching = attachment(wire->provider, wire->providerHost)) appendOnce(view.wires, attaching);
}

/// A host and its fragments may each have such an import, and wiring any of them would change the view.
void ClassSpaces::dependOnUnwired(View& view, const Space& space) const {
  for (const auto& [name, wire] : space.unwired) {
    if (name == view.name) depend(view, wire);
  }
}

const WireRef* ClassSpaces::substitute(const Space& exporter, NameId name) {
  const std::uint32_t at = exporter.imports.find(name);
  return at != noId && exporter.wires[at]->to() != exporter.host ? exporter.wires[at] : nullptr;
}

/// The wires to the bundles whose exports a space sees, re-exported ones included, and to those that it might have.
std::vector<const WireRef*> ClassSpaces::requiredBundles(Space& space) {
  std::vector<const WireRef*> wires = space.bundleWires;
  for (std::size_t at = 0; at < wires.size(); ++at) {
    if (wires[at]->provider == noId) continue;
    for (const WireRef* next : spaceOf(wires[at]->provider).bundleWires) {
      if (requirementOf(catalog_, *next).visibility == Visibility::reexport) appendOnce(wires, next);
    }
  }
  return wires;
}

/// What a space gives to those who require it.
void ClassSpaces::addExports(View& view, Space& space) {
  if (!space.exports.has(view.name)) return;
  if (space.imports.has(view.name)) depend(view, space.wires[space.imports.find(view.name)]);
  dependOnUnwired(view, space);
  const WireRef* wire = substitute(space, view.name);
  for (const CapabilityRecord* capability : space.exported[space.exports.find(view.name)].second)
    depend(view, attachment(capability->package, space.host));
  addSource(view, wire != nullptr ? spaceOf(wire->to()) : space);
}

/// An exporter's own copy with all its exports, and the parts of a split package that it requires in turn.
void ClassSpaces::addSource(View& view, Space& space) {
  if (contains(view.sources, space.host)) return;
  view.sources.push_back(space.host);
  if (const std::uint32_t exported = space.exports.find(view.name); exported != noId) {
    for (const CapabilityRecord* capability : space.exported[exported].second) {
      view.capabilities.push_back({capability, space.host});
      depend(view, attachment(capability->package, space.host));
    }
  }
  if (space.bundleWires.empty()) return;
  for (Space* bundle : requiredSpaces(view, space)) addExports(view, *bundle);
}

/// The spaces whose exports a space sees. The view comes to depend on each wire that could matter for its package.
std::vector<ClassSpaces::Space*> ClassSpaces::requiredSpaces(View& view, Space& space) {
  std::vector<Space*> required;
  for (const WireRef* wire : requiredBundles(space)) {
    Space* bundle = wire->provider == noId ? nullptr : &spaceOf(wire->provider);
    const bool couldMatter = bundle != nullptr && (bundle->exports.has(view.name) || !bundle->bundleWires.empty());
    if (couldMatter || hasRivals(catalog_, *wire)) depend(view, wire);
    if (bundle == nullptr) continue;
    appendOnce(view.hosts, bundle->host);
    appendOnce(required, bundle);
  }
  return required;
}

View ClassSpaces::viewThrough(const WireRef& wire, NameId name) {
  View view{.name = name};
  depend(view, &wire);
  Space& provider = spaceOf(wire.to());
  if (name == noId) {
    view.sources = {provider.host};
    view.capabilities = {{&capabilityOf(catalog_, wire), provider.host}};
    return view;
  }
  addSource(view, provider);
  view.isPlainImport = provider.bundleWires.empty() && provider.host == wire.provider && provider.fragments.empty();
  return view;
}

std::uint32_t ClassSpaces::store(View view) {
  if (view.sources.empty()) return unseen;
  sortUnique(view.sources);
  views_.push_back(std::move(view));
  return static_cast<std::uint32_t>(views_.size() - 1);
}

std::uint32_t ClassSpaces::see(Space& space, NameId name) {
  std::uint32_t found = space.views.find(name);
  if (found == noId && space.imports.has(name)) {
    found = store(viewThrough(*space.wires[space.imports.find(name)], name));
  } else if (found == noId) {
    View view{.name = name};
    dependOnUnwired(view, space);
    view.hosts = {space.host};
    addExports(view, space);
    for (Space* bundle : requiredSpaces(view, space)) addExports(view, *bundle);
    found = store(std::move(view));
  }
  space.views.insert(name, found);
  return found == unseen ? noId : found;
}

std::vector<std::uint32_t> ClassSpaces::wiredViews(Space& space) {
  std::vector<std::uint32_t> wired;
  for (const WireRef* wire : space.wires) {
    if (wire->provider == noId) continue;
    const RequirementRecord& requirement = requirementOf(catalog_, *wire);
    const NameId name = javaPackages_.importOf(catalog_[wire->package], requirement);
    if (name != noId && space.wires[space.imports.find(name)] == wire) {
      wired.push_back(see(space, name));
    } else if (name == noId && requirement.visibility == Visibility::none &&
               !javaPackages_.usesOf(capabilityOf(catalog_, *wire)).empty()) {
      wired.push_back(store(viewThrough(*wire, noId)));
    }
  }
  for (const WireRef* wire : requiredBundles(space)) {
    if (wire->provider == noId) continue;
    for (const auto& [name, capabilities] : spaceOf(wire->provider).exported) wired.push_back(see(space, name));
  }
  return wired;
}

}  // namespace farsolve
