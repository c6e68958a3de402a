#include "archive/launch/framework.hpp"

#include <fmt/format.h>

#include "adl/osgi/description.hpp"
#include "adl/osgi/platform.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/files.hpp"
#include "archive/launch/bundle_launcher.hpp"
#include "archive/projects/bndrun.hpp"
#include "archive/sources/downloads.hpp"
#include "resolver/model/text.hpp"
#include "resolver/survey/queries.hpp"

namespace farsolve {
namespace {

bool holdsFramework(const std::string& jar) {
  return contains(zipEntryNames(readFile(jar, limits::file), jar),
                  "META-INF/services/org.osgi.framework.launch.FrameworkFactory");
}

std::string jarOf(const LaunchSite& site, const InstalledPackage& bundle) {
  return std::filesystem::path(site.root + bundle.files.at(0).path).lexically_normal();
}

/// The jar of the framework that the root was resolved for, or nothing.
std::string jarOfPlatform(const Catalog& catalog, const Fetcher& fetcher) {
  for (const PackageId id : catalog.platforms()) {
    Description system = catalog[id].describe();
    if (system.digest.empty() || !osgi::isFramework(system)) continue;
    osgi::setContent(system, system.location, system.digest);
    if (needsDownload(system)) system = downloadPackages({std::move(system)}, fetcher).front();
    std::error_code ignored;
    if (std::filesystem::exists(system.location, ignored) && holdsFramework(system.location))
      return std::filesystem::absolute(system.location).lexically_normal();
  }
  return "";
}

void requireInstalled(const Catalog& catalog, const std::string& file, const Reporter& reporter) {
  bnd::Environment quiet = bndEnvironment(reporter);
  quiet.warn = [](const std::string&) {};
  for (const auto& [requirement, effective, isMultiple] : bnd::readRunFile(file, quiet).requirements) {
    if (requirement.optional || !effective.empty() || !catalog.matches(requirement.alternatives).empty()) continue;
    throw RefusalError(
        fmt::format("Cannot run {0}: the root lacks what {1}:{2} asks for. Run `farsolve install {0}` first.", file,
                    requirement.file, requirement.line));
  }
}

void addProperties(TextMap& properties, std::span<const std::string> words) {
  for (std::string_view word : words) {
    if (!contains(word, '='))
      throw InputError("bundles take NAME=VALUE for the framework's properties, not " + inQuotes(word));
    const std::string name(takeUntil(word, '='));
    properties[name] = word;
  }
}

}  // namespace

std::optional<Start> startOfBundles(const ResolveContext& root, const LaunchSite& site, const RunOptions& options,
                                    const Fetcher& fetcher) {
  const Catalog& catalog = *root.catalog;
  TextMap properties;
  std::string mainJar;
  if (hasExtension(options.spec, bnd::runFileExtension)) {
    requireInstalled(catalog, options.spec, site.reporter);
    properties = bnd::frameworkProperties(options.spec, bndEnvironment(site.reporter));
  } else {
    const PackageId id = findPackages(root, options.spec, Scope::installed).front();
    const std::string_view format = catalog[id].format();
    if (format != osgi::formatName && format != osgi::unitFormatName) return std::nullopt;
    if (format == osgi::formatName) mainJar = jarOf(site, site.state.packages.at(installedPositions(root).find(id)));
  }

  Start start{jarsAt(options.runtime)};
  const auto given = std::ranges::find_if(start.classPath, holdsFramework);
  const bool isGiven = given != start.classPath.end();
  if (!isGiven && !mainJar.empty() && mainClassOf(mainJar)) return std::nullopt;
  if (isGiven) std::rotate(start.classPath.begin(), given, given + 1);
  std::string framework = isGiven ? start.classPath.front() : jarOfPlatform(catalog, fetcher);

  std::vector<std::string> bundles;
  for (std::size_t at = 0; at < root.installed.size(); ++at) {
    if (site.state.packages[at].format != osgi::formatName) continue;
    std::string jar = jarOf(site, site.state.packages[at]);
    if (osgi::isFramework(catalog[root.installed[at].id].describe()) && holdsFramework(jar)) {
      if (framework.empty()) framework = std::move(jar);
    } else if (jar != mainJar) {
      bundles.push_back(std::move(jar));
    }
  }
  if (framework.empty()) {
    throw EnvironmentError(
        "bundles need an OSGi framework, but the root has none, and was not resolved for one whose "
        "jar is at hand; name the jar of Felix or Equinox with --runtime");
  }
  if (!isGiven) start.classPath.insert(start.classPath.begin(), framework);

  // Frameworks install their own handlers of URLs and class loaders by reflection.
  start.properties = {"--add-opens=java.base/java.net=ALL-UNNAMED", "--add-opens=java.base/java.security=ALL-UNNAMED"};
  addProperties(properties, options.arguments);
  start.words = {launchFolderWith(site, {{std::string(bundleLauncherFile), std::string(bundleLauncher)}}) + "/" +
                 std::string(bundleLauncherFile)};
  for (const auto& [name, value] : properties) start.words.push_back(fmt::format("{}={}", name, value));
  start.words.emplace_back("--bundles");
  start.words.insert(start.words.end(), bundles.begin(), bundles.end());
  if (!mainJar.empty()) start.words.insert(start.words.end(), {"--main", mainJar});
  return start;
}

}  // namespace farsolve
