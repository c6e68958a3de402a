#include "archive/linkage/class_index_cache.hpp"

#include <fmt/format.h>

#include <farsolve/error.hpp>

#include "archive/formats/class_index.hpp"
#include "archive/io/cache_folder.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/files.hpp"
#include "archive/linkage/class_index_codec.hpp"
#include "archive/net/url.hpp"

namespace farsolve {
namespace {

constexpr std::string_view classIndexExtension = ".harvest";

}  // namespace

std::optional<std::string> ClassIndexCache::load(const std::string& name) const try {
  if (cache_.empty()) return std::nullopt;
  return readFileIfPresent(cache_ / "classes" / (name + std::string(classIndexExtension)));
} catch (const Error&) {
  return std::nullopt;
}

void ClassIndexCache::store(const std::string& name, const std::function<std::string()>& bytes) const try {
  if (cache_.empty()) return;
  writeFileAtomically(cache_ / "classes" / (name + std::string(classIndexExtension)), bytes());
  std::call_once(pruned_, [&] { dropUnused(cache_ / "classes", classIndexExtension); });
} catch (const EnvironmentError&) {
  // A cache that cannot be written only forgets.
}

const JdkClasses& ClassIndexCache::jdk() const {
  return *jdk_.get([] { return std::make_unique<JdkClasses>(); });
}

const jvm::ClassIndex& ClassIndexCache::ofJars(const std::string& identity,
                                               const std::function<void(const JarTaker&)>& list) const {
  return joined_.get(identity, [&] {
    jvm::ClassIndex all;
    list([&](const std::string& file, std::string_view bytes) {
      addClasses(all, of(digestOf(bytes), file, [&] { return std::string(bytes); }));
    });
    keepFirstOfEachName(all);
    return all;
  });
}

const jvm::ClassIndex& ClassIndexCache::of(std::string_view digest, const std::string& file,
                                           const std::function<std::string()>& read) const {
  return known_.get(std::string(digest), [&] {
    const std::string name = fmt::format("{}.v{}.java{}", digestOf(digest), classCacheVersion, jdk().release());
    if (std::optional<jvm::ClassIndex> kept = decodeClassIndex(load(name).value_or(""))) return std::move(*kept);
    const std::string bytes = read();
    if (digestOf(bytes) != digest) throw InputError({file}, "it has changed");
    jvm::ClassIndex classIndex = indexClasses(bytes, file, jdk().release());
    store(name, [&] { return encodeClassIndex(classIndex); });
    return classIndex;
  });
}

const jvm::ClassIndex& ClassIndexCache::ofSignatures(const std::string& exports, const std::string& imports) const {
  return joined_.get(exports + ' ' + imports, [&] {
    const auto fetch = [&](const std::string& url) {
      const std::string digest = std::filesystem::path(lastSegment(url)).stem();
      const std::optional<std::string> copy = fetcher_.fetch({.url = url, .limit = limits::index, .digest = digest});
      if (!copy) throw InputError({url}, "the server has no such file (404)");
      return readFile(*copy);
    };
    std::optional<jvm::ClassIndex> classIndex = jvm::readSignatures({fetch(exports), fetch(imports)}, "");
    if (!classIndex) throw InputError({exports}, "these signatures are damaged, or in a newer format");
    return std::move(*classIndex);
  });
}

}  // namespace farsolve
