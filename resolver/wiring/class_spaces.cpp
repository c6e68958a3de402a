#include "resolver/wiring/class_spaces.hpp"

#include "resolver/model/lists.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::uint32_t unseen = noId - 1;

}  // namespace

ClassSpaces::ClassSpaces(const Catalog& catalog, Lexicon& lexicon, std::span<const PackageId> members,
                         std::span<const Tie> wiring)
    : catalog_(catalog), lexicon_(lexicon), wiring_(wiring) {
  for (std::uint32_t at = 0; at < wiring.size(); ++at) {
    if (wiring[at].provider != noId && requirementOf(catalog, wiring[at]).sight == Sight::host)
      attachments_.insert(wiring[at].package, at);
  }
  for (const PackageId id : members) {
    const Tie* tie = attachment(id);
    // A fragment cannot be a host; one that is claimed as such keeps a space of its own.
    if (catalog[id].isVariant() || (tie != nullptr && attachment(tie->provider) == nullptr)) continue;
    spaceOfPackage_.insert(id, static_cast<std::uint32_t>(spaces_.size()));
    spaces_.emplace_back().host = id;
    addPart(spaces_.back(), id);
  }
  for (const PackageId id : members) {
    const Tie* tie = attachment(id);
    if (tie == nullptr || !spaceOfPackage_.insert(id, spaceOfPackage_.find(tie->provider)).second) continue;
    spaceOf(id).fragments.push_back(tie);
    addPart(spaceOf(id), id);
  }
}

const Tie* ClassSpaces::attachment(PackageId package) const {
  const std::uint32_t at = attachments_.find(package);
  return at == noId ? nullptr : &wiring_[at];
}

void ClassSpaces::addPart(Space& space, PackageId part) {
  const PackageView package = catalog_[part];
  for (const Tie& tie : withKey(wiring_, part, &Tie::package)) {
    const RequirementRecord& requirement = package.requirements()[tie.requirement];
    if (const NameId name = lexicon_.importOf(package, requirement); name != noId) {
      (tie.provider == noId ? space.unwired : space.imports)
          .insert(name, static_cast<std::uint32_t>(space.ties.size()));
    }
    if (requirement.sight == Sight::exports || requirement.sight == Sight::reexport) space.bundleTies.push_back(&tie);
    space.ties.push_back(&tie);
  }
  for (const auto& [name, capability] : lexicon_.exportsOf(part)) {
    const auto [at, isNew] = space.exports.insert(name, static_cast<std::uint32_t>(space.exported.size()));
    if (isNew) space.exported.emplace_back();
    space.exported[at].push_back(capability);
  }
}

void ClassSpaces::depend(View& view, const Tie* tie) const {
  if (tie == nullptr) return;
  appendOnce(view.ties, tie);
  if (const Tie* attaching = attachment(tie->package)) appendOnce(view.ties, attaching);
}

const Tie* ClassSpaces::substitute(PackageId exporter, NameId name) {
  const Space& space = spaceOf(exporter);
  const std::uint32_t at = space.imports.find(name);
  return at != noId && &spaceOf(space.ties[at]->provider) != &space ? space.ties[at] : nullptr;
}

/// The ties to the bundles whose exports a space sees, re-exported ones included, and to those that it might have.
std::vector<const Tie*> ClassSpaces::requiredBundles(Space& space) {
  std::vector<const Tie*> ties = space.bundleTies;
  for (std::size_t at = 0; at < ties.size(); ++at) {
    if (ties[at]->provider == noId) continue;
    for (const Tie* next : spaceOf(ties[at]->provider).bundleTies) {
      if (requirementOf(catalog_, *next).sight == Sight::reexport) appendOnce(ties, next);
    }
  }
  return ties;
}

void ClassSpaces::addExports(View& view, Space& space) {
  const std::uint32_t exported = space.exports.find(view.name);
  if (exported == noId) return;
  for (const IdMap* imports : {&space.imports, &space.unwired}) {
    if (imports->has(view.name)) depend(view, space.ties[imports->find(view.name)]);
  }
  if (const Tie* tie = substitute(space.host, view.name)) {
    view.sources.push_back(spaceOf(tie->provider).host);
    view.capabilities.push_back(&capabilityOf(catalog_, *tie));
    depend(view, attachment(tie->provider));
    return;
  }
  view.sources.push_back(space.host);
  for (const CapabilityRecord* capability : space.exported[exported]) {
    view.capabilities.push_back(capability);
    depend(view, attachment(capability->package));
  }
}

void ClassSpaces::addRequired(View& view, Space& space) {
  for (const Tie* tie : requiredBundles(space)) {
    Space* bundle = tie->provider == noId ? nullptr : &spaceOf(tie->provider);
    const bool couldMatter = bundle != nullptr && (bundle->exports.has(view.name) || !bundle->bundleTies.empty());
    if (couldMatter || hasRivals(catalog_, *tie)) depend(view, tie);
    if (bundle != nullptr) addExports(view, *bundle);
  }
}

View ClassSpaces::viewThrough(const Tie& tie, NameId name) {
  View view{.name = name, .capabilities = {&capabilityOf(catalog_, tie)}};
  depend(view, &tie);
  depend(view, attachment(tie.provider));
  Space& provider = spaceOf(tie.provider);
  view.sources.push_back(provider.host);
  view.isPlainImport = name != noId && provider.bundleTies.empty() && provider.host == tie.provider;
  if (name != noId) addRequired(view, provider);  // the exporter's own copy may be part of a split package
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
    found = store(viewThrough(*space.ties[space.imports.find(name)], name));
  } else if (found == noId) {
    View view{.name = name};
    if (space.unwired.has(name)) depend(view, space.ties[space.unwired.find(name)]);
    addExports(view, space);
    addRequired(view, space);
    found = store(std::move(view));
  }
  space.views.insert(name, found);
  return found == unseen ? noId : found;
}

std::vector<std::uint32_t> ClassSpaces::wiredViews(Space& space) {
  std::vector<std::uint32_t> wired;
  for (const Tie* tie : space.ties) {
    if (tie->provider == noId) continue;
    const RequirementRecord& requirement = requirementOf(catalog_, *tie);
    const NameId name = lexicon_.importOf(catalog_[tie->package], requirement);
    if (name != noId && space.ties[space.imports.find(name)] == tie) {
      wired.push_back(see(space, name));
    } else if (name != noId ||
               (requirement.sight == Sight::none && !lexicon_.usesOf(capabilityOf(catalog_, *tie)).empty())) {
      wired.push_back(store(viewThrough(*tie, name)));  // a fragment's second import of a name, or a generic capability
    }
  }
  for (const Tie* tie : requiredBundles(space)) {
    if (tie->provider == noId) continue;
    std::vector<PackageId> parts{spaceOf(tie->provider).host};
    for (const Tie* fragment : spaceOf(tie->provider).fragments) parts.push_back(fragment->package);
    for (const PackageId part : parts) {
      for (const Lexicon::Export& exported : lexicon_.exportsOf(part)) wired.push_back(see(space, exported.name));
    }
  }
  return wired;
}

}  // namespace farsolve
