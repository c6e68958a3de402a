#include "archive/maven/layers.hpp"

#include "archive/formats/maven_artifact.hpp"
#include "archive/maven/installed.hpp"
#include "archive/root/tree.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {

using maven::Artifact;

MavenLayers::MavenLayers(const RootView& view, const MavenSources& sources, const maven::Library& library,
                         ResolveContext base, const Policy& policy)
    : view_(view),
      sources_(sources),
      library_(library),
      base_(std::move(base)),
      policy_(policy),
      installed_(base_.installed.empty() ? maven::Artifacts()
                                         : installedArtifacts(view.state(), maven::Relocations::followed)),
      lookup_(installed_, &library, policy) {}

const InstalledPackage& MavenLayers::recordOf(const std::string& name) const {
  return *view_.find(name, retired_.contains(name) ? retired_.at(name) : installed_.at(name).version);
}

bool MavenLayers::isNewBuild(const Artifact& artifact) const {
  const Artifact* present = lookup_.installed(artifact.name);
  if (present == nullptr || present == &artifact || present->version != artifact.version || !artifact.defect.empty())
    return false;
  const InstalledPackage& record = recordOf(artifact.name);
  const Artifact asWritten{.needs = maven::needsIn(record.properties, {}, maven::Relocations::ignored)};
  if (maven::recordOf(asWritten) != maven::recordOf(artifact) || present->hasJar != artifact.hasJar) return true;
  return (maven::isSnapshot(artifact.version) || !artifact.archiveFile.empty()) &&
         sources_.hasOtherBuild(artifact, view_.root() + record.archive(), record.digest);
}

void MavenLayers::retireBuilds(const std::vector<std::string>& names) {
  if (names.empty()) return;
  std::vector<Description> renamed;
  std::vector<PackageId> old;
  for (const std::string& name : names) {
    std::string& version = installed_.at(name).version;
    retired_[name] = version;
    Description& package =
        renamed.emplace_back((*base_.catalog)[old.emplace_back(findExactly(*base_.catalog, name, version))].describe());
    package.writtenVersion = version;
    package.version = package.relations.capabilities.at(0).version = version += "-alpha";
  }
  const auto before = std::exchange(base_.catalog, std::make_shared<Catalog>(base_.catalog->overlaid(renamed, old)));
  for (Installed& each : base_.installed) {
    const std::string name((*before)[each.id].name());
    if (contains(old, each.id)) each.id = findExactly(*base_.catalog, name, installed_.at(name).version);
  }
}

bool MavenLayers::restoreVersions(Plan& plan) const {
  std::size_t gone = 0;
  for (Step& step : plan.steps) {
    const auto retired = retired_.find(step.name);
    if (retired == retired_.end()) continue;
    (step.action == Action::remove ? step.version : step.from) = retired->second;
    step.writtenVersion = step.writtenFrom = "";
    ++gone;
  }
  return gone == retired_.size();
}

/// An upgrade stays where the old version was.
Placement MavenLayers::placementOf(const std::string& name) const {
  if (const auto own = policy_.placements.find(name); own != policy_.placements.end()) return own->second;
  if (const Artifact* present = lookup_.installed(name); present != nullptr && present->hasJar) {
    return farsolve::placementOf(recordOf(name).files);
  }
  const auto usual = policy_.placements.find("");
  return usual == policy_.placements.end() ? Placement::lib : usual->second;
}

/// A release never changes, so a plan for an empty root need not download one whose archive the real root has.
const InstalledPackage* MavenLayers::keptRelease(const Artifact& artifact) const {
  const InstalledPackage* record = view_.find(artifact.name, artifact.version);
  const bool standsIn = record != nullptr && record->format == maven::formatName &&
                        !maven::isSnapshot(artifact.version) && !contains(policy_.refetch, artifact.name) &&
                        entryAt(view_.root() + record->archive()) != Entry::missing;
  return standsIn ? record : nullptr;
}

Description MavenLayers::placed(Description package, const Artifact& artifact) const {
  if (!artifact.defect.empty()) return package;
  MavenArchive archive = sources_.archiveOf(artifact);
  if (!archive.defect.empty()) {
    package.defect = std::move(archive.defect);
    return package;
  }
  if (const InstalledPackage* kept = archive.digest.empty() ? keptRelease(artifact) : nullptr)
    archive = {view_.root() + kept->archive(), kept->digest};
  package.location = std::move(archive.location);
  package.digest = std::move(archive.digest);
  placeArtifact(package, artifact, placementOf(artifact.name));
  return package;
}

std::vector<Description> MavenLayers::describe(const maven::Tree& tree, const maven::NeedReader& read,
                                               const RootExclusions& roots) const {
  std::vector<const maven::Tree::value_type*> nodes;
  for (const auto& node : tree) nodes.push_back(&node);
  std::vector<Description> packages(nodes.size());
  sources_.overlap(nodes.size(), [&](std::size_t at) {
    const auto& [artifact, needs] = *nodes[at];
    Description package = maven::describe(*artifact, needs, read);
    const Artifact* present = lookup_.installed(artifact->name);
    if (present == nullptr || present->version != artifact->version) {
      package = placed(std::move(package), *artifact);
    } else {
      const PackageView view = (*base_.catalog)[findExactly(*base_.catalog, artifact->name, artifact->version)];
      const TextMap readAnew = package.properties;
      package = asInstalled(std::move(package), view);
      if (present != artifact && artifact->defect.empty()) package.properties = readAnew;
    }
    if (const auto root = roots.find(artifact->name); root != roots.end()) {
      maven::recordExclusions(package.properties, root->second);
    } else if (present != nullptr) {
      maven::recordExclusions(package.properties, present->exclusions);
    }
    packages[at] = std::move(package);
  });
  // A later source is here only with versions that something names exactly, so no earlier one may shadow them.
  for (auto first = packages.begin(); first != packages.end();) {
    const auto last =
        std::find_if(first, packages.end(), [&](const Description& each) { return each.name != first->name; });
    const std::uint16_t source = std::ranges::min_element(first, last, {}, &Description::source)->source;
    for (; first != last; ++first) first->source = first->source == noSource ? noSource : source;
  }
  return packages;
}

std::vector<Description> MavenLayers::sketch(const std::vector<const Artifact*>& artifacts) const {
  std::vector<Description> packages;
  for (const Artifact* artifact : artifacts) {
    const PackageId present = findExactly(*base_.catalog, artifact->name, artifact->version);
    if (lookup_.installed(artifact->name) == artifact) continue;
    Description& package = packages.emplace_back(present == noId ? maven::describeAsWritten(*artifact)
                                                                 : (*base_.catalog)[present].describe());
    package.source = artifact->source;
    package.about = artifact->about;
    if (present == noId) placeArtifact(package, *artifact, placementOf(artifact->name));
  }
  return packages;
}

std::vector<Description> MavenLayers::sketchNeighbours(const std::string& name) const {
  std::vector<const Artifact*> artifacts = lookup_.neighbours(name);
  const std::vector<std::string> owned = library_.versions(name, false, maven::Recall::allowed);
  std::vector<std::string> later = library_.versions(name, true, maven::Recall::allowed);
  std::erase_if(later, [&](const std::string& version) { return contains(owned, version); });
  if (!later.empty()) later = {std::ranges::max(later, maven::isOlder)};
  std::ranges::copy(lookup_.findAll(name, later), std::back_inserter(artifacts));
  return sketch(artifacts);
}

ResolveContext MavenLayers::lay(std::vector<Description> packages) const {
  std::set<std::pair<std::string, std::string>> seen;
  std::erase_if(packages,
                [&](const Description& package) { return !seen.emplace(package.name, package.version).second; });
  if (packages.empty()) return base_;
  ResolveContext context = base_;
  layOver(context, std::move(packages));
  context.listVersions = [&library = library_, ofAll = !policy_.strictSourceOrder](const Atom& atom) {
    return maven::isName(atom.name) ? library.versions(atom.name, ofAll, maven::Recall::allowed)
                                    : std::vector<std::string>();
  };
  context.compiledWith = [&library = library_, &sources = sources_](const PackageView& package) {
    const Artifact* artifact =
        isMaven(package) ? library.find(std::string(package.name()), std::string(package.version())) : nullptr;
    return artifact == nullptr || !artifact->archiveFile.empty() ? std::nullopt : sources.compiledWith(*artifact);
  };
  if (context.sourceNames.empty()) context.sourceNames.emplace_back();  // for what a hypothesis adds
  return context;
}

}  // namespace farsolve
