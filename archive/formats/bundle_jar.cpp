#include "archive/formats/bundle_jar.hpp"

#include <fmt/format.h>

#include <farsolve/error.hpp>

#include "adl/osgi/bundle.hpp"
#include "adl/osgi/description.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/p2/unit.hpp"
#include "archive/formats/class_index.hpp"
#include "archive/formats/stamped_jar.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

std::string manifestPlace(const std::string& jar) { return jar + "!/" + std::string(manifestEntry); }

/// Each attribute that an import was taken to have must be in the manifest.
void confirmAttributes(const Description& bundle, const Description& actual) {
  for (const auto& [key, attributes] : bundle.properties) {
    if (!key.starts_with(assumedPrefix)) continue;
    const std::string package = key.substr(assumedPrefix.size());
    const auto asksForThem = [&, &attributes = attributes](const Requirement& requirement) {
      if (requirement.visibility != Visibility::package || requirement.alternatives.front().name != package)
        return false;
      const std::string& filter = requirement.alternatives.front().filter;
      return std::ranges::all_of(split(attributes, '\n'),
                                 [&](std::string_view test) { return filter.find(test) != std::string::npos; });
    };
    if (std::ranges::any_of(actual.relations.requirements, asksForThem)) continue;
    throw RefusalError(
        fmt::format("Cannot install {} {}: the exporter of {} demands {}, and its manifest does not ask for that. "
                    "With --strict-index, the plan does without such a wire.",
                    bundle.name, bundle.version, package, onOneLine(attributes)));
  }
}

/// A root reads its kept jars again, so each must be the bundle that its index calls it.
void checkIdentity(const Description& bundle, std::string_view bytes, const std::string& label) {
  const std::optional<Description> actual = readBundleJar(bytes, bundle.location);
  if (actual && actual->name == bundle.name && actual->version == bundle.version)
    return confirmAttributes(bundle, *actual);
  throw InputError({bundle.location}, fmt::format("{} lists it as {}, but it is {}", bundle.descriptor, label,
                                                  actual ? actual->name + " " + actual->version : "no bundle"));
}

}  // namespace

std::optional<osgi::Resource> readBundleManifest(std::string_view bytes, const std::string& file) {
  std::optional<std::string> text = readZipEntry(bytes, file, manifestEntry);
  if (!text) return std::nullopt;
  // Whatever else is wrong with the manifest of a plain jar is of no concern here.
  std::string letters = lowered(*text);
  std::erase(letters, '\0');
  if (letters.find(lowered(osgi::symbolicNameHeader)) == std::string::npos) return std::nullopt;
  return osgi::readBundle(parseManifest(std::move(*text), manifestPlace(file)), manifestPlace(file));
}

std::optional<Description> readBundleJar(std::string_view bytes, const std::string& file) {
  const std::optional<osgi::Resource> resource = readBundleManifest(bytes, file);
  if (!resource) return std::nullopt;
  Description bundle = osgi::describe(*resource, manifestPlace(file));
  osgi::setContent(bundle, file, digestOf(bytes));
  bundle.about = resource->about;
  if (isStamped(bytes, file)) addSignatureCapabilities(bundle, bytes);
  return bundle;
}

std::string fetchBundleJar(const Description& bundle) {
  const std::string label = bundle.name + " " + bundle.version;
  if (bundle.digest.empty() && bundle.properties.contains(p2::unitProperty))
    throw InputError({bundle.descriptor}, label + " cannot be installed: its p2 repository has no jar of it");
  if (bundle.digest.empty()) {
    throw InputError({bundle.descriptor},
                     label + " cannot be installed: the index gives no osgi.content with a url and a SHA-256 for it");
  }
  if (hasScheme(bundle.location)) {
    throw InputError(
        {bundle.descriptor},
        fmt::format("{} cannot be installed: {} is neither a local file nor an HTTP URL", label, bundle.location));
  }
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(bundle.location, ignored)) {
    throw InputError({bundle.location}, fmt::format("the jar of {} is missing", label));
  }
  std::string bytes = readFile(bundle.location);
  const bool isIndexed = bundle.descriptor != manifestPlace(bundle.location);
  if (bundle.size != 0 && bytes.size() != bundle.size) {
    throw InputError({bundle.location}, fmt::format("it has {} bytes, but {} gives the size {} for {}", bytes.size(),
                                                    bundle.descriptor, bundle.size, label));
  }
  if (digestOf(bytes) != bundle.digest) {
    throw InputError({bundle.location}, isIndexed ? fmt::format("its SHA-256 is not the one that {} gives for {}",
                                                                bundle.descriptor, label)
                                                  : "it has changed since it was read as " + label);
  }
  if (isIndexed) checkIdentity(bundle, bytes, label);
  return bytes;
}

}  // namespace farsolve
