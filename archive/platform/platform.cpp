#include "archive/platform/platform.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>

#include <algorithm>
#include <array>

#include "adl/jar/manifest.hpp"
#include "adl/osgi/description.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/placed.hpp"
#include "adl/text/target.hpp"
#include "adl/xp/module.hpp"
#include "archive/platform/jdk.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::array runtimeSpaces{javaPackageSpace, bundleSpace, hostSpace, environmentSpace, nativeSpace};

osgi::Host thisHost() {
  utsname names{};
  uname(&names);
  return {names.sysname, names.release, names.machine};
}

bool hasEnvironment(const Description& package) {
  return std::ranges::count(package.relations.capabilities, environmentSpace, &Capability::space) > 0;
}

}  // namespace

PlatformModules parseModules(const std::vector<std::string>& settings) {
  PlatformModules modules;
  for (std::string_view setting : settings) {
    const std::string name(trimmed(takeUntil(setting, '=')));
    if (trimmed(setting).empty()) throw InputError("--platform: the value must be MODULE=VERSION");
    modules[name] = trimmed(setting);
  }
  return modules;
}

void Platform::addIfSought(ResolveContext& context) const {
  const auto isSought = [&](std::string_view space) { return context.catalog->seeks(space); };
  if (project_ || !systems_.empty() || !modules_.empty() || std::ranges::any_of(runtimeSpaces, isSought))
    addTo(context);
}

void Platform::addTo(ResolveContext& context) const {
  if (!context.catalog->platforms().empty()) return;
  context.catalog = std::make_shared<Catalog>(context.catalog->overlaid(packages(), {}));
}

std::vector<Description> Platform::read() const {
  std::vector<Description> packages = readSystems();
  if (project_) {
    for (const osgi::Clause& clause : project_->provided) osgi::addCapabilities(clause, packages.front());
  }
  for (const auto& module : modules_)
    packages.push_back(placed("--platform", 0, [&] { return xp::newModule(module.first, module.second); }));
  for (Description& package : packages) {
    // A framework may do what it refuses a bundle, and it is here whatever its filter says.
    if (!package.defect.empty() && !package.defect.starts_with(osgi::refusedDefect) &&
        !package.defect.starts_with(onlyForPrefix)) {
      throw InputError("the platform's " + package.name + " " + package.defect);
    }
    osgi::makePlatform(package);
    package.source = noSource;
  }
  return packages;
}

std::vector<Description> Platform::readSystems() const {
  std::vector<Description> packages;
  for (const std::string& system : systems_) {
    std::vector<Description> part = describeAll(indexer_.open({{system}}).segment);
    if (part.empty()) throw InputError({system}, "it describes nothing, so it cannot be the platform");
    std::ranges::move(part, std::back_inserter(packages));
  }
  if (systems_.empty()) {
    if (!project_ || !project_->framework) return {java()};
    packages.push_back(project_->framework());
    osgi::addToSystem(packages.front(), java());
    return packages;
  }
  // An index says all that there is. A framework's jar cannot know the Java that it runs on.
  const auto framework = std::ranges::find_if(packages, [](const Description& package) {
    return osgi::isFramework(package) && package.descriptor.ends_with(manifestEntry);
  });
  if (framework != packages.end() && std::ranges::none_of(packages, hasEnvironment))
    osgi::addToSystem(*framework, java());
  return packages;
}

Description Platform::java() const {
  const int release = project_ ? project_->javaRelease : 0;
  Description java = release == 0 ? localJava() : osgi::describe(osgi::standardRuntime(release));
  java.relations.capabilities.push_back(osgi::nativeCapability(thisHost()));
  return java;
}

Description Platform::localJava() const {
  std::optional<Description> java;
  try {
    if (const std::optional<Jdk> jdk = findJdk()) {
      const Listing files{"java\n" + jdk->image.native(), {stampFile(jdk->release), stampFile(jdk->image)}};
      java = indexer_.remember(files, [&] { return osgi::describe(readJdk(*jdk)); });
    }
  } catch (const InputError& error) {
    reporter_.warn(fmt::format("assuming Java 17, since the local Java cannot be read: {}", error.what()));
  }
  return java ? std::move(*java) : osgi::describe(osgi::builtInRuntime());
}

}  // namespace farsolve
