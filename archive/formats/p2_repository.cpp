#include "archive/formats/p2_repository.hpp"

#include <fmt/format.h>

#include <set>

#include "adl/osgi/description.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/bundle_jar.hpp"
#include "archive/formats/compressed.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::string_view checksumPrefix = "p2.checksum.";

bool isFile(const std::string& path) {
  std::error_code ignored;
  return !hasScheme(path) && std::filesystem::is_regular_file(path, ignored);
}

XmlElement parseP2Document(std::string bytes, const std::string& file) {
  const std::string_view name = lastSegment(file);
  if (hasExtension(name, jarExtension)) {
    const std::string entry = fmt::format("{}.xml", name.substr(0, name.rfind('.')));
    std::string found;
    scanZip(bytes, file, [&](const std::string& each, const Content& content) {
      if (each == entry) found = content.whole();
    });
    if (found.empty()) throw InputError({file}, "it holds no " + entry);
    bytes = std::move(found);
  }
  XmlElement root = parseXml(decompressed(std::move(bytes), file), file);
  if (!p2::isRepository(root)) throw InputError({file, root.line}, "it is no p2 repository");
  return root;
}

void checkJar(std::string_view bytes, const Description& advert) {
  if (advert.size != 0 && bytes.size() != advert.size)
    throw InputError({advert.location},
                     fmt::format("it has {} bytes, but its repository gives the size {}", bytes.size(), advert.size));
  for (const std::string_view hash : {"sha256", "sha512", "sha1", "md5"}) {
    const auto promised = advert.properties.find(fmt::format("{}{}", checksumPrefix, hash));
    if (promised == advert.properties.end()) continue;
    if (checksumOf(hash, bytes) == promised->second) return;
    throw InputError({advert.location}, fmt::format("its {} is not the one that its repository gives", hash));
  }
}

class P2Walker {
 public:
  P2Walker(const PackageTaker& take, const Listener& listener) : take_(take), listener_(listener) {}

  /// One half of the repository in the folder of `place`, with its file; nothing if it has none.
  std::optional<std::pair<XmlElement, std::string>> open(const std::string& place, std::string_view stem) const {
    const std::string order = listener_.locate(resolveReference(place, p2::orderFileName));
    for (const std::string& name :
         p2::fileNamesOf(stem, isFile(order) ? decodeText(readFile(order, limits::description)) : "")) {
      const std::string file = resolveReference(place, encodePath(name));
      if (const std::string path = listener_.locate(file); isFile(path))
        return std::pair(parseP2Document(readFile(path, limits::index), file), file);
    }
    return std::nullopt;
  }

  void readMetadata(const XmlElement& root, const std::string& file, std::size_t depth = 0) {
    if (root.child("units") == nullptr && root["type"].find("rtifact") != std::string_view::npos)
      throw InputError({file}, "it lists the artifacts of a p2 repository; name its folder instead");
    if (!visit(file, p2::metadataStem)) return;
    const std::vector<const XmlElement*> units = root.listed("units", "unit");
    const auto isBundle = [](const XmlElement* unit) { return !p2::bundleKeyOf(*unit).classifier.empty(); };
    if (root.child("children") != nullptr || std::ranges::any_of(units, isBundle)) readArtifactsBeside(file);
    std::vector<Description> packages(units.size());
    std::vector<std::string> errors(units.size());
    for (std::size_t at = 0; at < units.size(); ++at)
      attempt(errors[at], [&] { packages[at] = advertOf(*units[at], file); });
    forEachInParallel(units.size(), 0, [&](std::size_t at) { readLocalJar(packages[at]); });
    for (std::size_t at = 0; at < units.size(); ++at)
      errors[at].empty() ? take_(std::move(packages[at])) : listener_.warn("skipped " + errors[at]);
    for (const std::string& child : p2::childrenOf(root)) {
      std::string error;
      attempt(error, [&] {
        const auto document = open(placeOfChild(file, child), p2::metadataStem);
        if (!document) throw InputError("no p2 repository is there");
        limits::depth.check(depth, {file}, "the nesting of composite repositories");
        readMetadata(document->first, document->second, depth + 1);
      });
      if (!error.empty()) listener_.warn(fmt::format("skipped the child {} of {}: {}", child, file, error));
    }
  }

 private:
  template <class Work>
  static void attempt(std::string& failure, Work work) try {
    work();
  } catch (const InputError& error) {
    failure = error.what();
  }

  static std::string placeOfChild(const std::string& file, const std::string& child) {
    return resolveReference(file, fmt::format("{}{}{}", child, child.ends_with('/') ? "" : "/", p2::orderFileName));
  }

  /// False if that half of the repository has been read already.
  bool visit(const std::string& place, std::string_view stem) {
    const std::string marker = resolveReference(place, stem);
    std::error_code ignored;
    limits::entries.check(visited_.size(), {place}, "the number of p2 repositories");
    return visited_.insert(hasScheme(marker) ? marker : std::filesystem::weakly_canonical(marker, ignored).native())
        .second;
  }

  void readArtifactsBeside(const std::string& place, std::size_t depth = 0) {
    limits::depth.check(depth, {place}, "the nesting of composite repositories");
    const auto document = visit(place, p2::artifactsStem) ? open(place, p2::artifactsStem) : std::nullopt;
    if (!document) return;
    const auto& [root, file] = *document;
    for (auto& [key, artifact] : p2::readArtifacts(root, file)) {
      artifact.location = resolveReference(file, artifact.location);
      artifacts_.emplace(key, std::move(artifact));
    }
    for (const std::string& child : p2::childrenOf(root)) {
      std::string error;
      attempt(error, [&, &file = file] { readArtifactsBeside(placeOfChild(file, child), depth + 1); });
      if (!error.empty()) listener_.warn(fmt::format("skipped the child {} of {}: {}", child, file, error));
    }
  }

  [[nodiscard]] Description advertOf(const XmlElement& unit, const std::string& file) const {
    Description package = p2::describe(unit, file);
    const auto found = artifacts_.find(p2::bundleKeyOf(unit));
    if (found == artifacts_.end()) return package;
    const p2::Artifact& artifact = found->second;
    package.location = hasScheme(artifact.location) ? artifact.location : listener_.locate(artifact.location);
    package.size = artifact.size;
    for (const auto& [hash, value] : artifact.checksums) {
      package.properties[std::string(checksumPrefix) + hash] = value;
      if (hash == "sha256" && isDigest(value)) osgi::setContent(package, package.location, value);
    }
    return package;
  }

  static void readLocalJar(Description& advert) try {
    if (advert.location == advert.descriptor || !isFile(advert.location)) return;
    const std::string bytes = readFile(advert.location, limits::file);
    checkJar(bytes, advert);
    std::optional<Description> bundle = readBundleJar(bytes, advert.location);
    if (!bundle || bundle->name != advert.name || bundle->version != advert.version)
      throw InputError({advert.location}, "it is another bundle, or none");
    p2::amend(*bundle, parseXml(advert.properties.at(p2::unitProperty), advert.descriptor), advert.descriptor);
    advert = std::move(*bundle);
  } catch (const InputError& error) {
    advert.defect = fmt::format("has a bad jar ({})", error.what());
  }

  const PackageTaker& take_;
  const Listener& listener_;
  std::set<std::string> visited_;
  std::map<p2::ArtifactKey, p2::Artifact> artifacts_;
};

}  // namespace

bool isP2FileName(std::string_view name) {
  return name == p2::orderFileName || name == "content.jar" || name == "compositeContent.jar";
}

std::string p2FileIn(const std::string& folder) {
  if (std::string order = locationBelow(folder, p2::orderFileName); isFile(order)) return order;
  for (const std::string& name : p2::fileNamesOf(p2::metadataStem, "")) {
    std::string file = locationBelow(folder, name);
    if (!isFile(file)) continue;
    // Other programs use these names too.
    if (name.ends_with(".xz")) return file;
    const std::string bytes = readFile(file, limits::index);
    const bool isOfP2 =
        name.ends_with(".jar")
            ? looksLikeZip(bytes) && contains(zipEntryNames(bytes, file), name.substr(0, name.rfind('.')) + ".xml")
            : decodeText(bytes.substr(0, 4096)).find("<repository") != std::string::npos;
    if (isOfP2) return file;
  }
  return {};
}

void readP2File(std::string bytes, const std::string& file, const PackageTaker& take, const Listener& listener) {
  P2Walker walker(take, listener);
  if (lastSegment(file) != p2::orderFileName) return walker.readMetadata(parseP2Document(std::move(bytes), file), file);
  const auto document = walker.open(file, p2::metadataStem);
  if (!document) throw InputError({file}, "none of the metadata files that it names is there");
  walker.readMetadata(document->first, document->second);
}

void readP2Repository(const XmlElement& root, const std::string& file, const PackageTaker& take,
                      const Listener& listener) {
  P2Walker(take, listener).readMetadata(root, file);
}

void completeFromUnit(Description& bundle, std::string_view bytes, const Description& advert) {
  const auto unit = advert.properties.find(p2::unitProperty);
  if (unit == advert.properties.end()) return;
  checkJar(bytes, advert);
  p2::amend(bundle, parseXml(unit->second, advert.descriptor), advert.descriptor);
}

}  // namespace farsolve
