#include <fmt/format.h>

#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "archive/maven/sources.hpp"
#include "archive/net/url.hpp"
#include "archive/sources/source.hpp"
#include "resolver/model/lists.hpp"

// The part of MavenSources that finds, checks and downloads the archive of an artifact.
namespace farsolve {
namespace {

std::string_view archiveExtension(const maven::Artifact& artifact) { return artifact.hasJar ? "jar" : "pom"; }

MavenArchive archiveAt(const std::string& file) try {
  return {file, digestOfFile(file)};
} catch (const InputError& error) {
  return {.defect = fmt::format("has no jar ({})", error.what())};
}

}  // namespace

const MavenSources::Place* MavenSources::placeOfJar(const maven::Coordinates& coordinates, Recall recall) const {
  for (const Place* place : placesOffering(coordinates)) {
    const MavenRepository& repository = place->repository;
    try {
      if (repository.has(repository.pathOf(coordinates, "jar", recall), recall)) return place;
    } catch (const InputError& error) {
      cache_.fingerprint().giveUp();
      reporter_.warn(fmt::format("skipped {}", error.what()));
    }
  }
  return nullptr;
}

std::string MavenSources::homeOfJar(const maven::Coordinates& coordinates) const {
  const Place* place = placeOfJar(coordinates, Recall::allowed);
  return place == nullptr ? "" : place->repository.location();
}

/// The place that gave the artifact's POM comes first.
std::vector<const MavenSources::Place*> MavenSources::placesOfArchive(const maven::Artifact& artifact) const {
  std::vector<const Place*> places = placesOffering(artifact.coordinates());
  moveToFront(places,
              [home = lookUp({artifact.name, artifact.version}).place](const Place* each) { return each == home; });
  return places;
}

MavenArchive MavenSources::findArchive(const maven::Artifact& artifact, bool mayDownload) const try {
  const maven::Coordinates coordinates = artifact.coordinates();
  const std::vector<const Place*> places = placesOfArchive(artifact);
  for (const Recall recall : recalls()) {
    for (const Place* place : places) {
      const MavenRepository& repository = place->repository;
      for (const InstalledPackage& kept : place->root.packages) {
        if (kept.name == artifact.name && kept.version == artifact.version)
          return {repository.locationOf(kept.archive()), kept.digest, "", repository.location(), kept.archive()};
      }
      MavenArchive archive{.repository = repository.location(),
                           .path = repository.pathOf(coordinates, archiveExtension(artifact), recall)};
      if (artifact.hasJar && repository.isRemote() && !mayDownload) {
        archive.location = repository.locationOf(archive.path);
        return archive;
      }
      if (const std::optional<MavenFile> file = repository.read(archive.path, recall)) {
        archive.location = file->path;
        archive.digest = digestOf(file->bytes);
        return archive;
      }
    }
  }
  const std::string path = coordinates.path(archiveExtension(artifact));
  return {.defect = fmt::format("has no jar ({} is missing)",
                                places.empty() ? path : places.front()->repository.locationOf(path))};
} catch (const InputError& error) {
  return {.defect = fmt::format("is damaged ({})", error.what())};
}

MavenArchive MavenSources::archiveOf(const maven::Artifact& artifact) const {
  if (!artifact.archiveFile.empty())
    return files_.get(artifact.archiveFile, [&] {
      unkept_.observe(artifact.archiveFile);
      return archiveAt(artifact.archiveFile);
    });
  const bool mayDownload = downloaded_.contains(&artifact);
  return archives_.get({&artifact, mayDownload}, [&] {
    const Key key{artifact.name, artifact.version};
    if (const std::optional<MavenArchive>& known = cache_.recall(key).archive) return *known;
    MavenArchive archive = findArchive(artifact, mayDownload);
    // Whether a plan counts a jar among its downloads must not depend on this cache.
    if (!archive.digest.empty() && !mayDownload)
      cache_.keep(key, [&](ReadCache::Entry& entry) { entry.archive = archive; });
    return archive;
  });
}

bool MavenSources::hasOtherBuild(const maven::Artifact& artifact, const std::string& file,
                                 std::string_view digest) const {
  MavenArchive archive = archiveOf(artifact);
  if (archive.defect.empty() && archive.digest.empty()) {
    const auto home =
        std::ranges::find(places_, archive.repository, [](const Place& place) { return place.repository.location(); });
    const std::optional<std::string> bytes = readFileIfPresent(file);
    const std::optional<bool> isSame =
        bytes ? home->repository.hasChecksumOf(archive.path, *bytes, Recall::allowed) : std::nullopt;
    if (isSame) return !*isSame;
    archive = findArchive(artifact, true);
  }
  return archive.defect.empty() && archive.digest != digest;
}

void MavenSources::download(const std::vector<const maven::Artifact*>& artifacts) {
  std::map<std::string, std::vector<std::string>> paths;  // by repository
  for (const maven::Artifact* artifact : artifacts) {
    MavenArchive archive = archiveOf(*artifact);
    if (isUrl(archive.location) && downloaded_.insert(artifact).second)
      paths[archive.repository].push_back(std::move(archive.path));
  }
  for (const Place& place : places_) {
    if (const auto files = paths.extract(place.repository.location()))
      place.repository.prefetch(files.mapped(), "Downloading packages");
  }
  overlap(artifacts.size(), [&](std::size_t at) { static_cast<void>(archiveOf(*artifacts[at])); });
}

}  // namespace farsolve
