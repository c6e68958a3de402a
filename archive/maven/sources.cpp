#include "archive/maven/sources.hpp"

#include <fmt/format.h>

#include <array>

#include "archive/maven/host.hpp"
#include "archive/net/url.hpp"
#include "archive/sources/source.hpp"
#include "archive/state/layout.hpp"
#include "resolver/model/lists.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

using maven::Artifact;
using maven::Coordinates;

constexpr std::size_t requestsAtOnce = 8;
constexpr std::chrono::microseconds quickWork(15);
/// With a server among the sources, this many calls of `overlap` start threads at once. That covers one request.
constexpr std::size_t coldLookups = 100;
constexpr std::uint16_t noPosition = UINT16_MAX;

/// Takes `maven:` off a location. A URL that a root has saved without it has an index, and nothing else.
bool mayHoldArtifacts(Source& source, const Reporter& reporter) {
  const auto [place, isMarked] = Location::parse(source.location);
  source.location = place;
  if (!source.key.empty()) return false;  // a signature covers only an index
  if (isUrl(source.location)) return isMarked || source.name.empty();
  if (source.location.starts_with("file:")) source.location = resolveReference("", source.location);
  std::error_code ignored;
  const bool isFolder = std::filesystem::is_directory(source.location, ignored);
  if (isMarked && !isFolder) throw InputError({source.location}, "no such folder");
  if (!isFolder && !hasScheme(source.location) && !std::filesystem::exists(source.location, ignored)) {
    if (source.name.empty()) throw InputError({source.location}, "no such source");
    reporter.warn("the saved source " + source.name + " is left out: " + source.location + ": no such source");
  }
  return isFolder;
}

std::optional<Coordinates> coordinatesOf(const std::string& name, const std::string& version) {
  return isVersion(version) ? maven::parseName(name, version) : std::nullopt;
}

std::string identityOf(const std::vector<MavenSource>& sources, const TextMap& defines) {
  std::string identity = std::filesystem::absolute(".");
  for (const auto& [source, options, isImagined] : sources) {
    identity += fmt::format("\n{}\n{}\n{}\n{}\n{:d}{:d}{:d}{:d} {}", source.location,
                            source.key + (source.name.empty() ? "" : "+"), fmt::join(source.only, " "),
                            fmt::join(source.except, " "), options.hasReleases, options.hasSnapshots, options.isLocal,
                            isImagined, options.releaseMemory.count());
  }
  for (const auto& [name, value] : defines) identity += fmt::format("\n{}={}", name, value);
  return identity + "\n";
}

/// What Maven makes of an artifact whose POM it cannot use.
Artifact withoutDependencies(const Coordinates& coordinates, std::string pomFile, const std::string& why) {
  return {.name = coordinates.name(),
          .version = coordinates.version,
          .hasJar = !maven::standsForPom(coordinates.classifier),
          .pomFile = std::move(pomFile),
          .caveat = why + ", so it comes without its dependencies, as in Maven"};
}

}  // namespace

maven::Artifacts installedArtifacts(const RootState& state, maven::Relocations relocations) {
  maven::Artifacts artifacts;
  for (const InstalledPackage& package : state.packages) {
    if (package.format != maven::formatName) continue;
    const std::optional<Coordinates> coordinates = maven::parseName(package.name, package.version);
    if (!coordinates) throw InputError(package.label() + " is recorded as a Maven artifact, but cannot be one");
    const std::string pom = coordinates->fileName("pom");
    artifacts[package.name] = {.name = package.name,
                               .version = package.version,
                               .needs = maven::needsIn(package.properties, pom, relocations),
                               .hasJar = package.extension == ".jar",
                               .pomFile = pom,
                               .exclusions = maven::exclusionsIn(package.properties)};
  }
  return artifacts;
}

std::vector<MavenSource> mavenSourcesOf(const std::vector<Source>& sources, const std::vector<std::string>& imagined,
                                        bool refresh) {
  RepositoryOptions options;
  if (refresh) options.releaseMemory = {};
  std::vector<MavenSource> all;
  for (const Source& source : sourcesAt(imagined)) all.push_back({source, options, true});
  for (const Source& source : sources) all.push_back({source, options});
  return all;
}

MavenSources::MavenSources(std::vector<MavenSource> sources, TextMap defines, const std::string& subject,
                           const Fetcher& fetcher, const Reporter& reporter)
    : reporter_(reporter),
      cache_(subject.empty() || fetcher.folder().empty() ? "" : fetcher.folder().parent_path() / "maven",
             identityOf(sources, defines) + subject),
      models_([this](const Coordinates& coordinates, const maven::Lineage*) { return pomOf(coordinates); },
              {cache_.fingerprint().host(), std::move(defines)}, std::bind_front(&MavenSources::overlap, this)) {
  std::uint16_t position = 0;
  for (MavenSource& each : sources) {
    const bool hasPosition = !each.isImagined && !each.options.isLocal;
    add(std::move(each), hasPosition ? position++ : noPosition, fetcher);
  }
}

void MavenSources::add(MavenSource each, std::uint16_t position, const Fetcher& fetcher) {
  if (!mayHoldArtifacts(each.source, reporter_)) {
    if (!isUrl(each.source.location)) cache_.fingerprint().observe(each.source.location);
    return;
  }
  Place& place = places_.emplace_back(
      Place{each.source,
            position == noPosition ? std::nullopt : std::optional(position),
            {each.source.location, std::move(each.options), fetcher, cache_.fingerprint(), unkept_}});
  hasRemotes_ |= place.repository.isRemote();
  if (place.repository.isRemote()) return;
  static_cast<void>(unkept_.host().hasFile(place.source.location));  // so that a folder which is deleted is noticed
  place.root = readState(place.repository.locationOf(layout::state));
  place.installed = installedArtifacts(place.root, maven::Relocations::followed);
  static_cast<void>(
      place.repository.has(layout::state, Recall::allowed));  // so that a folder which becomes a root is noticed
  if (!place.root.packages.empty() || each.isImagined) cache_.fingerprint().giveUp();
}

/// A snapshot that Maven has copied into its local repository may be out of date, so that is asked last.
std::vector<const MavenSources::Place*> MavenSources::placesFor(const Coordinates& coordinates) const {
  std::vector<const Place*> found;
  for (const Place& place : places_) {
    if (place.repository.mayHave(coordinates.version)) found.push_back(&place);
  }
  moveToFront(found, [&](const Place* place) {
    return !place->repository.isLocal() || !maven::isSnapshot(coordinates.version) ||
           place->repository.has(coordinates.versionFolder() + "/maven-metadata-local.xml", Recall::allowed);
  });
  return found;
}

/// Those of `placesFor` whose source does not filter the name out.
std::vector<const MavenSources::Place*> MavenSources::placesOffering(const Coordinates& coordinates) const {
  std::vector<const Place*> places = placesFor(coordinates);
  std::erase_if(places, [name = coordinates.name()](const Place* place) { return !offersName(place->source, name); });
  return places;
}

/// The passes of a search. The first trusts the cache on what a server lacks; if it finds nothing, a second asks again.
std::span<const maven::Recall> MavenSources::recalls() const {
  static constexpr std::array both{Recall::allowed, Recall::forbidden};
  return std::span(both).first(hasRemotes_ ? 2 : 1);
}

MavenSources::PomFile* MavenSources::pomFileIn(const Place& place, Coordinates coordinates, Recall recall) const {
  coordinates.classifier.clear();
  const auto readFile = [&]() -> std::unique_ptr<PomFile> {
    std::string path = place.repository.pathOf(coordinates, "pom", recall);
    std::optional<MavenFile> file = place.repository.peek(path, recall);
    if (!file) return nullptr;
    auto pom = std::make_unique<PomFile>();
    // In UTF-16 the word cannot be found like this.
    pom->mayRelocate =
        file->bytes.find("</relocation>") != std::string::npos || file->bytes.find('\0') != std::string::npos;
    pom->path = std::move(path);
    pom->file = std::move(*file);
    return pom;
  };
  return poms_.get({&place, recall, coordinates}, readFile).get();
}

const maven::Pom* MavenSources::pomIn(const Place& place, const Coordinates& coordinates, Recall recall) const {
  PomFile* found = pomFileIn(place, coordinates, recall);
  if (found == nullptr) return nullptr;
  std::call_once(found->parsed, [&] {
    try {
      if (std::optional<MavenFile> file = place.repository.verified(std::move(found->file), found->path, recall))
        found->pom = maven::readPom(std::move(file->bytes), file->location);
    } catch (...) {
      found->failure = std::current_exception();
    }
  });
  if (found->failure) std::rethrow_exception(found->failure);
  return found->pom ? &*found->pom : nullptr;
}

const maven::Pom* MavenSources::pomOf(Coordinates coordinates) const {
  const maven::EffectiveDependency need{coordinates.name(), coordinates.version};
  if (!need.flaw().empty()) return nullptr;
  if (need.isRange() || maven::isVersionLabel(need.version)) cache_.fingerprint().giveUp();
  for (const Recall recall : recalls()) {
    if (need.isRange()) {
      std::vector<std::string> listed = versions(need.name, false, recall);
      std::erase_if(listed, [&](const std::string& version) { return !need.isMetBy(version); });
      if (listed.empty()) continue;
      coordinates.version = std::ranges::max(listed, maven::isOlder);
    } else if (maven::isVersionLabel(need.version)) {
      coordinates.version = labelled(need.name, need.version);
    }
    for (const Place* place : placesFor(coordinates)) {
      if (const maven::Pom* pom = pomIn(*place, coordinates, recall)) return pom;
    }
  }
  return nullptr;
}

std::optional<Artifact> MavenSources::read(const Place& place, const Coordinates& coordinates, Recall recall) const
    try {
  const auto kept = place.installed.find(coordinates.name());
  if (kept != place.installed.end() && kept->second.version == coordinates.version) return kept->second;
  const maven::Pom* pom = pomIn(place, coordinates, recall);
  if (pom == nullptr) return std::nullopt;
  return maven::artifactOf(coordinates, models_.effective(*pom),
                           [&] { return placeOfJar(coordinates, recall) != nullptr; });
} catch (const maven::InvalidPom& error) {
  return withoutDependencies(coordinates, place.repository.locationOf(coordinates.path("pom")),
                             fmt::format("has an invalid POM ({})", error.what()));
} catch (const InputError& error) {
  return Artifact{.name = coordinates.name(),
                  .version = coordinates.version,
                  .defect = fmt::format("has a POM that cannot be read ({})", error.what()),
                  .pomFile = place.repository.locationOf(coordinates.path("pom"))};
}

MavenSources::Found MavenSources::search(const Coordinates& coordinates, Recall recall) const {
  for (const Place* place : placesOffering(coordinates)) {
    if (std::optional<Artifact> artifact = read(*place, coordinates, recall)) return {std::move(artifact), place};
  }
  const Place* place = maven::standsForPom(coordinates.classifier) ? nullptr : placeOfJar(coordinates, recall);
  if (place == nullptr) return {};
  return {withoutDependencies(coordinates, place->repository.locationOf(coordinates.path("pom")), "has no POM"), place};
}

const MavenSources::Found& MavenSources::lookUp(const Key& key) const {
  return artifacts_.get(key, [&] {
    if (const ReadCache::Entry& known = cache_.recall(key); known.artifact)
      return Found{known.artifact, &places_.at(known.place)};
    const std::optional<Coordinates> coordinates = coordinatesOf(key.first, key.second);
    for (const Recall recall : recalls()) {
      Found found = coordinates ? search(*coordinates, recall) : Found();
      if (!found.artifact) continue;
      const bool joinsOwner = !found.place->position && !found.place->repository.isLocal();
      const Place* home = joinsOwner ? placeOwning(key.first) : found.place;
      found.artifact->source = home == nullptr ? 0 : home->position.value_or(0);
      if (!found.artifact->defect.empty()) return found;
      cache_.keep(key, [&](ReadCache::Entry& entry) {
        entry.artifact = found.artifact;
        entry.place = static_cast<std::size_t>(found.place - places_.data());
      });
      return found;
    }
    return Found();
  });
}

const Artifact* MavenSources::find(const std::string& name, const std::string& version) const {
  const Found& found = lookUp({name, version});
  return found.artifact ? &*found.artifact : nullptr;
}

bool MavenSources::mayBeRelocated(const std::string& name, const std::string& version) const {
  return relocations_.get({name, version}, [&] {
    if (const std::optional<bool> known = cache_.recall({name, version}).mayBeRelocated) return *known;
    const std::optional<Coordinates> coordinates = coordinatesOf(name, version);
    try {
      for (const Place* place : coordinates ? placesOffering(*coordinates) : std::vector<const Place*>()) {
        const PomFile* pom = pomFileIn(*place, *coordinates, Recall::allowed);
        if (pom == nullptr) continue;
        cache_.keep({name, version}, [&](ReadCache::Entry& entry) { entry.mayBeRelocated = pom->mayRelocate; });
        return pom->mayRelocate;
      }
    } catch (const InputError&) {
      // If this version wins, `find` says what is wrong with it.
    }
    return false;
  });
}

const std::vector<std::string>& MavenSources::versionsIn(const Place& place, const std::string& name,
                                                         Recall recall) const {
  if (!place.repository.isRemote()) recall = Recall::allowed;
  return versions_.get({&place, recall, name}, [&] {
    std::vector<std::string> versions;
    const std::optional<Coordinates> coordinates = maven::parseName(name);
    if (!coordinates || !offersName(place.source, name)) return versions;
    try {
      versions = place.repository.isLocal() ? place.repository.ownVersions(*coordinates)
                                            : place.repository.versions(*coordinates, recall);
    } catch (const InputError& error) {
      reporter_.warn(fmt::format("skipped {}", error.what()));
    }
    std::erase_if(versions, [&](const std::string& version) { return !place.repository.mayHave(version); });
    if (const auto kept = place.installed.find(name); kept != place.installed.end())
      versions.push_back(kept->second.version);
    return versions;
  });
}

const MavenSources::Place* MavenSources::placeOwning(const std::string& name) const {
  const auto owning = std::ranges::find_if(
      places_, [&](const Place& place) { return place.position && !versionsIn(place, name, Recall::allowed).empty(); });
  return owning == places_.end() ? nullptr : &*owning;
}

// The copies in Maven's local repository may come from any source, so they count only where no source lists the name.
std::vector<std::string> MavenSources::versions(const std::string& name, bool ofAllSources, Recall recall) const {
  std::vector<std::string> all;
  bool hasOwner = false;
  for (const Place& place : places_) {
    const std::vector<std::string>& listed = versionsIn(place, name, recall);
    all.insert(all.end(), listed.begin(), listed.end());
    hasOwner |= place.position && !listed.empty();
    if (hasOwner && !ofAllSources) break;
  }
  for (const Place& place : places_) {
    if (!hasOwner && place.repository.isLocal() && maven::isName(name))
      std::ranges::move(place.repository.versions(maven::parseName(name).value(), recall), std::back_inserter(all));
  }
  sortUnique(all);
  return all;
}

std::string MavenSources::labelled(const std::string& name, const std::string& label) const {
  return labels_.get({name, label}, [&]() -> std::string {
    const Place* owner = placeOwning(name);
    try {
      std::string given = owner == nullptr ? "" : owner->repository.labelled(maven::parseName(name).value(), label);
      if (!given.empty()) return given;
    } catch (const InputError& error) {
      reporter_.warn(fmt::format("skipped {}", error.what()));
    }
    std::vector<std::string> listed = versions(name, false, owner == nullptr ? Recall::forbidden : Recall::allowed);
    if (label == "RELEASE") std::erase_if(listed, maven::isSnapshot);
    return listed.empty() ? "" : std::ranges::max(listed, maven::isOlder);
  });
}

// Work that finds all in memory, as in most lines of a batch, is done sooner than a thread is started.
void MavenSources::overlap(std::size_t count, const std::function<void(std::size_t)>& work) const {
  if (hasRemotes_ && cache_.recallsNothing() && lookups_++ < coldLookups)
    return forEachInParallel(count, requestsAtOnce, work);
  const auto start = std::chrono::steady_clock::now();
  std::size_t done = 0;
  while (done < count && std::chrono::steady_clock::now() - start < quickWork * (done + 4)) work(done++);
  forEachInParallel(count - done, hasRemotes_ ? requestsAtOnce : 0, [&](std::size_t at) { work(done + at); });
}

void MavenSources::addFingerprintTo(Fingerprint& whole) const {
  whole.add(cache_.fingerprint());
  whole.add(unkept_);
}

const std::vector<const Artifact*>& MavenSources::contents() const {
  return contents_.get([&] { return readContents(); });
}

std::vector<const Artifact*> MavenSources::readContents() const {
  cache_.fingerprint().giveUp();
  std::vector<Key> keys;
  for (const Place& place : places_) {
    if (place.repository.isLocal()) continue;
    for (const Coordinates& each : place.repository.contents()) keys.emplace_back(each.name(), each.version);
    for (const auto& [name, artifact] : place.installed) keys.emplace_back(name, artifact.version);
  }
  sortUnique(keys);
  std::vector<const Artifact*> artifacts(keys.size());
  forEachInParallel(keys.size(), 0, [&](std::size_t at) { artifacts[at] = find(keys[at].first, keys[at].second); });
  std::erase(artifacts, nullptr);
  return artifacts;
}

}  // namespace farsolve
