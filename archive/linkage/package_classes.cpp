#include "archive/linkage/package_classes.hpp"

#include <xxhash.h>

#include "archive/formats/kept_file.hpp"
#include "archive/formats/stamped_jar.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/files.hpp"
#include "archive/linkage/project_classes.hpp"
#include "archive/linkage/visibility.hpp"
#include "archive/net/url.hpp"
#include "archive/sources/downloads.hpp"
#include "archive/sources/indexer.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

void addClassNames(ClassNames& names, std::string_view jar, const std::string& file) {
  constexpr std::string_view versionsFolder = "META-INF/versions/";
  for (std::string_view entry : zipEntryNames(jar, file)) {
    if (!entry.ends_with(".class") || entry.ends_with("module-info.class")) continue;
    if (entry.starts_with(versionsFolder)) entry.remove_prefix(entry.find('/', versionsFolder.size()) + 1);
    names.push_back(XXH3_64bits(entry.data(), entry.size()));
  }
}

/// An sbaz package is no jar, but may put several on the class path.
template <class Take>
void forEachInnerJar(const PackageView& view, Take take) {
  const Description package = view.describe();
  unpackInBlocks(package, packageFileOf(package), [&](const std::string& path, const Content& content) {
    if (isClassPathJar(path)) take(package.location + "!/" + path, content.whole());
  });
}

/// A package of linked files has no digest until it is put together.
std::string identityOf(const PackageView& package) {
  std::string identity(package.digest());
  for (const FileRecord& file : package.files().first(identity.empty() ? package.files().size() : 0)) {
    identity.append(package.text(file.path)).append(package.text(file.digest));
  }
  return identity;
}

}  // namespace

bool isAtHand(const PackageView& package) {
  std::error_code ignored;
  if (isCompiledProject(package)) return true;
  if (formatNamed(package.format()).advertised) return !needsDownload(package.describe());
  // An on-demand source has read the archive for its digest. That of an installed package may be lost.
  if (formatNamed(package.format()).readOnDemand && package->source != noSource) return !package.digest().empty();
  return !package.digest().empty() && std::filesystem::exists(package.location(), ignored);
}

const jvm::ClassIndex& classIndexOf(const ClassIndexCache& classIndexes, const PackageView& package) {
  if (isCompiledProject(package)) {
    return classIndexes.inMemory(compiledFingerprint(package),
                                 [&] { return readCompiledClasses(package, classIndexes.jdk().release()); });
  }
  if (!formatNamed(package.format()).holdsJars) {
    return classIndexes.of(package.digest(), std::string(package.location()),
                           [&] { return packageFileOf(package.describe()).bytes; });
  }
  return classIndexes.ofJars(identityOf(package), [&](const auto& take) { forEachInnerJar(package, take); });
}

const jvm::ClassIndex* linkedSignaturesOf(const ClassIndexCache& classIndexes, const PackageView& package) {
  TextMap properties = package.properties();
  const std::string& exports = properties[std::string(signatureLinks[0])];
  const std::string& imports = properties[std::string(signatureLinks[1])];
  return isUrl(exports) && isUrl(imports) ? &classIndexes.ofSignatures(exports, imports) : nullptr;
}

bool jarDefines(const ClassIndexCache& classIndexes, const std::string& file, std::string_view className) {
  const ClassNames& names = classIndexes.namesOf(file, [&] {
    ClassNames found;
    try {
      addClassNames(found, readFile(file), file);
    } catch (const InputError&) {
      // A JVM would find no class there either.
    }
    sortUnique(found);
    return found;
  });
  const std::string entry = std::string(className).append(classSuffix);
  return std::ranges::binary_search(names, XXH3_64bits(entry.data(), entry.size()));
}

const ClassNames& classNamesOf(const ClassIndexCache& classIndexes, const PackageView& package) {
  return classIndexes.namesOf(identityOf(package), [&] {
    ClassNames names;
    const std::string file(package.location());
    if (formatNamed(package.format()).holdsJars) {
      forEachInnerJar(package, [&](const std::string& jar, std::string_view bytes) {
        if (looksLikeZip(bytes)) addClassNames(names, bytes, jar);
      });
    } else {
      addClassNames(names, readFile(file), file);
    }
    sortUnique(names);
    return names;
  });
}

}  // namespace farsolve
