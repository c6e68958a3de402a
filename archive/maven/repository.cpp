#include "archive/maven/repository.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include "adl/maven/metadata.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/xml.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/files.hpp"
#include "archive/maven/checksums.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/text.hpp"
#include "resolver/model/version.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

std::string checksumPath(const std::string& path, std::string_view kind) { return fmt::format("{}.{}", path, kind); }

bool isChecksum(std::string_view name) {
  return std::ranges::any_of(checksumKinds,
                             [&](std::string_view kind) { return name.ends_with(checksumPath("", kind)); });
}

/// A server that is down, or a proxy, may answer any path with a page, and call that success.
void checkKind(const std::string& location, std::string_view bytes) {
  const std::string start = lowered(trimmed(decodeText(std::string(bytes.substr(0, 512)))));
  const bool isPage = start.starts_with("<html") || start.starts_with("<!doctype html");
  const bool isJar = location.ends_with(".jar");
  if (isPage || (isJar && !hasZipDirectory(bytes))) {
    throw InputError({location},
                     isPage ? "it is a web page, not the file that was asked for" : "it is no jar, or is cut short");
  }
  // A POM that has arrived whole may still be malformed; that is its publisher's doing, and Maven goes on without it.
  const bool isWholePom = location.ends_with(".pom") && trimmed(bytes).ends_with("</project>");
  if (isUrl(location) && !isWholePom && (location.ends_with(".pom") || location.ends_with(".xml")))
    parseXml(std::string(bytes), location, UnknownEntities::kept);
}

std::string metadataIn(const std::string& folder) { return fmt::format("{}/{}", folder, maven::metadataName); }

bool holdsVersion(const fs::path& folder, const maven::Coordinates& artifact) {
  std::error_code ignored;
  return fs::exists(folder / artifact.fileName("pom"), ignored) ||
         (maven::isSnapshot(artifact.version) && fs::exists(folder / maven::metadataName, ignored));
}

}  // namespace

bool MavenRepository::isRemote() const { return isUrl(location_); }

std::string MavenRepository::locationOf(const std::string& path) const { return locationBelow(location_, path); }

bool MavenRepository::mayHave(std::string_view version) const {
  return maven::isSnapshot(version) ? options_.hasSnapshots : options_.hasReleases;
}

RemoteFile MavenRepository::remote(const std::string& path, Recall recall) const {
  const std::string_view name = std::string_view(path).substr(path.rfind('/') + 1);
  const bool changes = name.starts_with(maven::metadataName) || name.find("SNAPSHOT") != std::string_view::npos;
  RemoteFile file{locationBelow(location_, path), changes ? Freshness::revalidate : Freshness::reuse,
                  name.ends_with(".jar") ? limits::download : limits::description};
  file.checkKind = [url = file.url](std::string_view bytes) { checkKind(url, bytes); };
  file.forbidden = isChecksum(name) ? Forbidden::meansAbsent : Forbidden::meansAbsentWithWarning;
  file.access = &options_.access;
  const bool isOfSnapshot = path.find("SNAPSHOT/") != std::string::npos && (changes || !isChecksum(name));
  const std::chrono::minutes memory = isOfSnapshot ? options_.snapshotMemory : options_.releaseMemory;
  file.knownSince = recall == Recall::allowed ? opened_ - memory : opened_;
  return file;
}

/// A release on a server never changes, so an answer holds while the cache's record of it does.
void MavenRepository::observeAnswer(const std::string& path, bool isThere, const std::string& copy) const {
  if (path.find("SNAPSHOT") != std::string::npos) return ofFiles_.giveUp();
  const bool isList = path.find(maven::metadataName) != std::string::npos;
  Fingerprint& fingerprint = isList ? ofLists_ : ofFiles_;
  // Copies that nothing has read for 30 days are deleted, so some run must read them well before that.
  fingerprint.expireAt(opened_ + std::chrono::days(7));
  if (!copy.empty()) fingerprint.observeFound(copy);
  if (isThere && !isList) return;
  const Fetcher::LastAnswer answer = fetcher_.lastAnswerTo(remote(path, Recall::allowed));
  if (!isThere) fingerprint.observeFound(answer.note);
  fingerprint.expireAt(answer.time + options_.releaseMemory);
}

std::vector<std::optional<std::string>> MavenRepository::copiesOf(const std::vector<std::string>& paths,
                                                                  Recall recall) const {
  std::vector<RemoteFile> files;
  std::vector<std::optional<std::string>> found;
  for (const std::string& path : paths) {
    if (isRemote()) {
      files.push_back(remote(path, recall));
    } else {
      found.push_back(has(path, recall) ? std::optional(locationOf(path)) : std::nullopt);
    }
  }
  if (!isRemote()) return found;
  found = fetcher_.fetchAll(files);
  for (std::size_t at = 0; at < paths.size(); ++at)
    observeAnswer(paths[at], found[at].has_value(), found[at].value_or(""));
  return found;
}

bool MavenRepository::has(const std::string& path, Recall recall) const {
  if (isRemote()) {
    const bool isThere = fetcher_.exists(remote(path, recall));
    observeAnswer(path, isThere, "");
    return isThere;
  }
  struct stat status {};
  const std::string file = locationOf(path);
  const bool isThere = stat(file.c_str(), &status) == 0 && S_ISREG(status.st_mode);
  isThere ? ofFiles_.observeFound(file) : ofFiles_.observe(file.substr(0, file.rfind('/')));
  return isThere;
}

void MavenRepository::prefetch(const std::vector<std::string>& paths, std::string_view activity) const {
  std::vector<RemoteFile> files(paths.size());
  std::ranges::transform(paths, files.begin(), [&](const std::string& path) { return remote(path, Recall::allowed); });
  static_cast<void>(fetcher_.fetchAll(files, activity));
}

/// Maven has judged what is in its local repository when it put it there, and keeps checksum files that were wrong.
std::optional<MavenRepository::Checksum> MavenRepository::promisedChecksum(const std::string& path,
                                                                           Recall recall) const {
  if (options_.isLocal) return std::nullopt;
  for (const auto kinds : {std::span(checksumKinds).subspan(0, 1), std::span(checksumKinds).subspan(1)}) {
    std::vector<std::string> paths;
    for (const std::string_view kind : kinds) paths.push_back(checksumPath(path, kind));
    const std::vector<std::optional<std::string>> copies = copiesOf(paths, recall);
    for (std::size_t at = 0; at < copies.size(); ++at) {
      if (copies[at]) return Checksum{kinds[at], maven::readChecksum(readFile(*copies[at]))};
    }
  }
  return std::nullopt;
}

std::optional<bool> MavenRepository::hasChecksumOf(const std::string& path, std::string_view bytes,
                                                   Recall recall) const {
  const std::optional<Checksum> promised = promisedChecksum(path, recall);
  return promised ? std::optional(promised->value == checksumOf(promised->kind, bytes)) : std::nullopt;
}

std::optional<MavenFile> MavenRepository::read(const std::string& path, Recall recall) const {
  std::optional<MavenFile> file = peek(path, recall);
  return file ? verified(std::move(*file), path, recall) : std::nullopt;
}

std::optional<MavenFile> MavenRepository::peek(const std::string& path, Recall recall) const {
  std::vector<std::string> paths{path};
  if (isRemote()) paths.push_back(checksumPath(path, checksumKinds.front()));  // which then costs no round trip
  const std::optional<std::string> copy = copiesOf(paths, recall).front();
  return copy ? std::optional(MavenFile{locationOf(path), *copy, readFile(*copy)}) : std::nullopt;
}

std::optional<MavenFile> MavenRepository::verified(MavenFile file, const std::string& path, Recall recall) const {
  if (!isRemote()) checkKind(file.location, file.bytes);
  const std::optional<Checksum> promised = promisedChecksum(path, recall);
  if (!promised) return file;
  const std::string actual = checksumOf(promised->kind, file.bytes);
  if (promised->value == actual) return file;
  if (isRemote()) {
    fetcher_.forget(remote(path, recall));
    fetcher_.forget(remote(checksumPath(path, promised->kind), recall));
    if (recall == Recall::allowed) return read(path, Recall::forbidden);  // one of the two may have been out of date
  }
  throw InputError({file.location}, fmt::format("its checksum is {}, but its .{} file gives {}", actual, promised->kind,
                                                inQuotes(promised->value)));
}

std::vector<std::string> MavenRepository::ownVersions(const maven::Coordinates& artifact) const {
  std::optional<MavenFile> metadata = read(artifact.folder() + "/maven-metadata-local.xml", Recall::allowed);
  return metadata ? maven::readVersions(std::move(metadata->bytes), metadata->location) : std::vector<std::string>();
}

std::string MavenRepository::labelled(const maven::Coordinates& artifact, std::string_view label) const {
  std::optional<MavenFile> metadata = read(metadataIn(artifact.folder()), Recall::allowed);
  return metadata ? maven::readLabelled(std::move(metadata->bytes), metadata->location, label) : "";
}

std::vector<std::string> MavenRepository::versions(const maven::Coordinates& artifact, Recall recall) const {
  if (isRemote()) {
    std::optional<MavenFile> metadata = read(metadataIn(artifact.folder()), recall);
    return metadata ? maven::readVersions(std::move(metadata->bytes), metadata->location) : std::vector<std::string>();
  }
  std::vector<std::string> found;
  std::error_code error;
  maven::Coordinates each = artifact;
  ofLists_.observe(locationOf(artifact.folder()));
  for (fs::directory_iterator entry(locationOf(artifact.folder()), error), end; !error && entry != end;
       entry.increment(error)) {
    each.version = entry->path().filename();
    ofLists_.observe(entry->path());
    if (isVersion(each.version) && holdsVersion(entry->path(), each)) found.push_back(each.version);
  }
  return found;
}

std::string MavenRepository::pathOf(const maven::Coordinates& artifact, std::string_view extension,
                                    Recall recall) const {
  std::optional<MavenFile> metadata;
  if (maven::isSnapshot(artifact.version)) metadata = read(metadataIn(artifact.versionFolder()), recall);
  if (!metadata) return artifact.path(extension);
  return artifact.path(extension,
                       maven::readSnapshotBuild(std::move(metadata->bytes), metadata->location, artifact.version,
                                                extension == "pom" ? "" : artifact.classifier, extension));
}

std::vector<maven::Coordinates> MavenRepository::contents() const {
  std::vector<maven::Coordinates> found;
  if (isRemote()) return found;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(location_, fs::directory_options::skip_permission_denied, error), end;
       !error && entry != end; entry.increment(error)) {
    const fs::path& file = entry->path();
    if (file.native()[file.native().rfind('/') + 1] == '.') entry.disable_recursion_pending();
    if (entry.depth() < 3 || !file.native().ends_with(".pom")) continue;
    const fs::path version = file.parent_path().lexically_relative(location_);
    std::string group = version.parent_path().parent_path();
    std::ranges::replace(group, '/', '.');
    const auto artifact =
        maven::parseName(group + ":" + version.parent_path().filename().native(), version.filename().native());
    if (artifact && isVersion(artifact->version) && holdsVersion(file.parent_path(), *artifact))
      found.push_back(*artifact);
  }
  sortUnique(found);
  return found;
}

}  // namespace farsolve
