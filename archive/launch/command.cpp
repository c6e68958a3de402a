#include "archive/launch/command.hpp"

#include <fmt/format.h>

#include "adl/fractal/closing_composite.hpp"
#include "adl/fractal/content_search.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/files.hpp"
#include "archive/launch/java.hpp"
#include "archive/linkage/root_classes.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view launcherClass = "org.objectweb.fractal.adl.Launcher";
constexpr std::string_view juliaClass = "org.objectweb.fractal.julia.Julia";

/// The given jars, or else all of the root's.
std::vector<std::string> runtimeJars(const LaunchSite& site, const RunOptions& options) {
  std::vector<std::string> jars = jarsAt(options.runtime);
  if (options.runtime.empty()) {
    jars = rootClassPath(site.root, site.state, site.classIndexes, true);
    std::ranges::move(unownedJars(site.root, site.state), std::back_inserter(jars));
    std::erase_if(jars, [](const std::string& entry) { return !entry.ends_with(".jar"); });
  }
  std::vector<std::string_view> missing{launcherClass, juliaClass};
  for (auto jar = jars.begin(); jar != jars.end() && !missing.empty(); ++jar) {
    const std::vector<std::string> entries = zipEntryNames(readFile(*jar, limits::file), *jar);
    std::erase_if(missing, [&](std::string_view name) {
      std::string entry(name);
      std::ranges::replace(entry, '.', '/');
      return contains(entries, entry + ".class");
    });
  }
  if (missing.empty()) return jars;
  throw EnvironmentError(fmt::format(
      "a component needs a Fractal runtime, but no jar {} has {}. Get the jars of Fractal ADL (fractal-adl, with the "
      "libraries that it needs) and of Julia (julia-runtime, julia-asm, julia-mixins); then install them, put them "
      "into "
      "the root's lib/, or name their folder with --runtime",
      options.runtime.empty() ? "of the root" : "of --runtime", missing.front()));
}

/// `NAME=VALUE`, for the arguments that the definition declares.
TextMap argumentsFor(const Definition& definition, std::span<const std::string> words) {
  const std::vector<Argument> parameters = parseParameters(definition.arguments);
  TextMap given;
  for (std::string_view word : words) {
    const bool hasValue = contains(word, '=');
    const std::string_view name = takeUntil(word, '=');
    if (!hasValue || std::ranges::count(parameters, name, &Argument::name) == 0) {
      throw InputError(parameters.empty() ? definition.name + " takes no arguments"
                                          : fmt::format("{} takes NAME=VALUE for its arguments ({}), not {}",
                                                        definition.name, definition.arguments, inQuotes(name)));
    }
    given[std::string(name)] = word;
  }
  for (const Argument& parameter : parameters) {
    if (!parameter.hasValue && !given.contains(std::string(parameter.name)))
      throw InputError(
          fmt::format("{0} needs a value for its argument {1}: add -- {1}=VALUE", definition.name, parameter.name));
  }
  return given;
}

Start startOfComponent(const Application& application, const LaunchSite& site, const RunOptions& options) {
  const Catalog& catalog = application.catalog();
  std::vector<Description> packages;
  for (const PackageId id : application.members()) packages.push_back(catalog[id].describe());
  DefinitionLookup lookup(packages, nullptr);
  const auto locate = [&](PackageId id) {
    const auto items =
        id == noId ? std::vector<const DefinitionLookup::Item*>() : lookup.matching(catalog[id].name(), "");
    return items.empty() ? Located() : Located{&items.front()->definitionSet(), &items.front()->definitionSet().top()};
  };
  const Located main = locate(application.members().front());
  const std::string label = catalog[application.members().front()].label();
  if (main.definition == nullptr) throw RefusalError("Cannot run " + label + ": its kept archive is lost.");
  if (!ContentSearch(lookup).leadsToContent(main))
    throw RefusalError("Cannot run " + label + ": it is a type, without any content.");

  const TextMap arguments = argumentsFor(*main.definition, options.arguments);
  std::vector<std::string> names;
  for (const auto& [name, value] : arguments) names.push_back(name);
  Assembler assembler(lookup);
  const auto [composite, runnable] = closeOver(main, names, assembler, [&](auto users, const std::string& signature) {
    return locate(application.providerFor(users, signature));
  });
  const std::string name(composite.empty() ? main.definition->name : closingCompositeName);
  if (name.starts_with('-') || runnable.starts_with('-'))
    throw RefusalError("Cannot run " + label + ": the runtime would take a name that starts with a dash for a flag.");
  Start start{.properties = {fmt::format("-Dfractal.provider={}", juliaClass)},
              .words = {std::string(launcherClass), "-fractal"}};
  for (const auto& [parameter, value] : arguments) {
    if (!composite.empty() &&
        (value.find_first_of(",()") != std::string::npos || value.find("=>") != std::string::npos))
      throw InputError("Fractal ADL cannot pass a comma, a bracket or => into a sub-component, as in " +
                       inQuotes(value));
    start.words.push_back(fmt::format("-{}={}", parameter, value));
  }
  start.words.push_back(name);
  if (!runnable.empty()) start.words.push_back(runnable);
  if (runnable.empty())
    site.reporter.warn(label + " has no server interface java.lang.Runnable, so it is only started");

  const std::vector<std::string> runtime = runtimeJars(site, options);
  start.classPath =
      classPathOf(application, site, composite.empty() ? TextMap() : TextMap{{definitionPath(name), composite}});
  for (const std::string& jar : runtime) appendOnce(start.classPath, jar);
  return start;
}

Start startOfJar(const Application& application, const LaunchSite& site, const RunOptions& options) {
  const InstalledPackage& package = application.recordOf(application.members().front());
  for (const PackagedFile& file : package.files) {
    if (!file.path.ends_with(".jar")) continue;
    const std::string jar = fs::path(site.root + file.path).lexically_normal();
    const std::optional<std::string> main = mainClassOf(jar);
    if (!main) continue;
    Start start{.classPath = classPathOf(application, site), .words = {*main}};
    std::erase(start.classPath, jar);
    start.classPath.insert(start.classPath.begin(), jar);
    for (const std::string& more : jarsAt(options.runtime)) appendOnce(start.classPath, more);
    start.words.insert(start.words.end(), options.arguments.begin(), options.arguments.end());
    return start;
  }
  throw RefusalError("Cannot run " + package.label() +
                     ": it is no Fractal component, and has no jar with a Main-Class.");
}

}  // namespace

std::vector<std::string> commandFor(const Application& application, const LaunchSite& site, const RunOptions& options) {
  const bool isComponent = formatNamed(application.recordOf(application.members().front()).format).hasDefinitions;
  return commandFor((isComponent ? startOfComponent : startOfJar)(application, site, options));
}

}  // namespace farsolve
