#include "archive/formats/plain_jar.hpp"

#include <farsolve/error.hpp>
#include <filesystem>

#include "adl/jar/manifest.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/class_index.hpp"
#include "archive/formats/stamped_jar.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/digest.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

struct Identity {
  std::string name;
  std::string version;
};

bool isName(std::string_view text) {
  return !text.empty() && !text.starts_with('-') && !hasControls(text) &&
         text.find_first_of("/\\@: ") == std::string_view::npos;
}

Identity fromPom(std::string bytes) {
  Identity identity;
  const std::string text = decodeText(std::move(bytes));
  for (std::string_view line : split(text, '\n')) {
    const std::string_view key = trimmed(takeUntil(line, '='));
    if (key == "artifactId") identity.name = trimmed(line);
    if (key == "version") identity.version = trimmed(line);
  }
  return identity;
}

Identity fromManifest(const Manifest& manifest) {
  const auto valueOf = [&](std::string_view name) {
    const ManifestHeader* header = manifest.last(name);
    return header == nullptr ? "" : std::string(trimmed(header->value));
  };
  const std::string module = valueOf("Automatic-Module-Name");
  return {module.empty() ? valueOf("Implementation-Title") : module, valueOf("Implementation-Version")};
}

Identity fromFileName(const std::string& file) {
  std::string stem = std::filesystem::path(file).stem();
  std::ranges::replace(stem, ' ', '_');
  for (std::size_t dash = 0; (dash = stem.find('-', dash + 1)) != std::string::npos;) {
    if (isDigit(stem[dash + 1])) return {stem.substr(0, dash), stem.substr(dash + 1)};
  }
  return {stem, ""};
}

}  // namespace

Description readPlainJar(std::string_view bytes, const std::string& file) {
  std::vector<Identity> poms;
  Identity manifest;
  scanZip(bytes, file, [&](const std::string& name, const Content& content) {
    const std::string place = file + "!/" + name;
    if (name.starts_with("META-INF/maven/") && name.ends_with("/pom.properties")) {
      poms.push_back(fromPom(content.description(place)));
    } else if (lowered(name) == lowered(manifestEntry)) {
      manifest = fromManifest(parseManifest(content.description(place), place));
    } else {
      content.forEachBlock([](std::string_view) {});  // which finds damage
    }
  });
  const Identity named = fromFileName(file);
  Description jar{
      .format = std::string(plainJarFormat), .exclusive = true, .location = file, .digest = digestOf(bytes)};
  // Several poms are those of libraries that were merged into it.
  for (const Identity& each :
       {poms.size() == 1 ? poms.front() : Identity(), named.version.empty() ? Identity() : named, manifest, named}) {
    if (jar.name.empty() && isName(each.name)) jar.name = each.name;
    if (jar.version.empty() && isVersion(each.version)) jar.version = each.version;
  }
  if (jar.name.empty())
    throw InputError({file}, "nothing in it or its file name can name a package; rename it to NAME-VERSION.jar");
  jar.files = {{"lib/" + joinVersion(jar.name, jar.version) + ".jar", jar.digest}};
  if (isStamped(bytes, file)) addSignatureRelations(jar, bytes);
  return jar;
}

}  // namespace farsolve
