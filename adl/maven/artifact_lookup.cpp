#include "adl/maven/artifact_lookup.hpp"

#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::maven {

const Artifact* ArtifactLookup::installed(const std::string& name) const {
  const auto found = installed_.find(name);
  return found == installed_.end() ? nullptr : &found->second;
}

const Artifact* ArtifactLookup::find(const std::string& name, const std::string& version) const {
  const Artifact* present = installed(name);
  if (present != nullptr && present->version != version) present = nullptr;
  if (library_ == nullptr || (present != nullptr && precedence_ == Precedence::installed)) return present;
  const Artifact* found = library_->find(name, version);
  return found != nullptr ? found : present;
}

std::vector<const Artifact*> ArtifactLookup::findAll(const std::string& name,
                                                     const std::vector<std::string>& versions) const {
  std::vector<const Artifact*> found(versions.size());
  overlap(found.size(), [&](std::size_t at) { found[at] = find(name, versions[at]); });
  std::erase(found, nullptr);
  return found;
}

void ArtifactLookup::overlap(std::size_t count, const std::function<void(std::size_t)>& work) const {
  if (library_ != nullptr) return library_->overlap(count, work);
  for (std::size_t at = 0; at < count; ++at) work(at);
}

std::vector<std::string> ArtifactLookup::versionsIn(const std::string& name, const std::string& range,
                                                    Recall recall) const {
  // A repository need not list what it has, so a single version is simply asked for.
  const bool isBracketed = range.starts_with('[') && range.ends_with(']');
  std::string single = isBracketed ? range.substr(1, range.size() - 2) : range;
  if (isVersionLabel(single) && library_ != nullptr) single = library_->labelled(name, single);
  if (isVersion(single) && find(name, single) != nullptr) return {single};
  if (const auto locked = policy_.locked.find(name); locked != policy_.locked.end() &&
                                                     Range::parse(range).admits(VersionOrder::maven, locked->second) &&
                                                     find(name, locked->second) != nullptr) {
    return {locked->second};
  }
  std::vector<std::string> versions;
  if (library_ != nullptr) versions = library_->versions(name, !policy_.strictSourceOrder, recall);
  if (const Artifact* present = installed(name)) appendOnce(versions, present->version);
  std::erase_if(versions, [admitted = Range::parse(range)](const std::string& version) {
    return !admitted.admits(VersionOrder::maven, version);
  });
  if (versions.empty() && recall == Recall::allowed) return versionsIn(name, range, Recall::forbidden);
  std::ranges::stable_sort(versions, [&](const std::string& left, const std::string& right) {
    const int order = compareVersions(VersionOrder::maven, left, right);
    return policy_.strategy == Strategy::oldest ? order < 0 : order > 0;
  });
  return versions;
}

std::string ArtifactLookup::bestIn(const EffectiveDependency& range,
                                   const std::function<bool(const std::string&)>& isAdmitted) const {
  const Artifact* present = precedence_ == Precedence::installed ? installed(range.name) : nullptr;
  if (present != nullptr && isAdmitted(present->version)) return present->version;
  for (const Recall recall : {Recall::allowed, Recall::forbidden}) {
    for (const std::string& version : versionsIn(range.name, range.version, recall)) {
      if (isAdmitted(version) && find(range.name, version) != nullptr) return version;
    }
  }
  return {};
}

std::vector<const Artifact*> ArtifactLookup::neighbours(const std::string& name) const {
  std::vector<std::string> versions = versionsIn(name, "");
  if (versions.size() > 2) versions.erase(versions.begin() + 1, versions.end() - 1);
  return findAll(name, versions);
}

std::vector<std::string> ArtifactLookup::exclusionsOf(const std::string& root) const {
  std::vector<std::string> patterns = policy_.prune;
  if (const Artifact* present = installed(root))
    patterns.insert(patterns.end(), present->exclusions.begin(), present->exclusions.end());
  sortUnique(patterns);
  return patterns;
}

std::optional<EffectiveDependency> ArtifactLookup::followed(const EffectiveDependency& need) const {
  std::optional<EffectiveDependency> moved;
  if (library_ == nullptr || need.isRange() || need.scope == DependencyScope::system) return moved;
  if (isVersionLabel(need.version)) {
    if (std::string version = library_->labelled(need.name, need.version); !version.empty())
      moved.emplace(need).version = std::move(version);
  }
  for (std::vector<const Artifact*> trail;;) {
    const EffectiveDependency& now = moved ? *moved : need;
    const Artifact* present = installed(now.name);
    const bool isInstalled = present != nullptr && present->version == now.version;
    const Artifact* artifact =
        isInstalled || !library_->mayBeRelocated(now.name, now.version) ? nullptr : find(now.name, now.version);
    if (artifact == nullptr || !artifact->isRelocated) return moved;
    if (contains(trail, artifact))
      return {{now.name, now.version, {}, artifact->needs.front().where, true, need.scope}};
    trail.push_back(artifact);
    if (!moved) moved = need;
    moved->name = artifact->needs.front().name;
    moved->version = artifact->needs.front().version;
  }
}

}  // namespace farsolve::maven
