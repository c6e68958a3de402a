#include "archive/maven/project.hpp"

#include <fmt/format.h>

#include "adl/text/decode.hpp"
#include "archive/maven/host.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

maven::Environment forImports(const maven::Environment& own) { return {own.host, own.defines, true}; }

/// `group:artifact`
std::string_view withoutClassifier(std::string_view name) { return name.substr(0, name.find(':', name.find(':') + 1)); }

bool detectsPlatform(const maven::Pom* pom) {
  const XmlElement* build = pom->rest.child("build");
  return build != nullptr && std::ranges::any_of(build->listed("extensions", "extension"), [](const XmlElement* each) {
           return each->textOf("artifactId") == "os-maven-plugin";
         });
}

}  // namespace

MavenProject::MavenProject(const std::string& file, const std::vector<Source>& sources,
                           const std::vector<std::string>& imagined, const Policy& policy, const Fetcher& fetcher,
                           const Reporter& reporter)
    : settings_(std::filesystem::weakly_canonical(std::filesystem::absolute(file).parent_path()), policy,
                sources.empty(), fingerprint_, reporter),
      reactor_(file, settings_.environment(), fingerprint_, reporter),
      builder_([this](const maven::Coordinates& coordinates,
                      const maven::Lineage* child) { return follow(coordinates, child); },
               forImports(settings_.environment()), std::bind_front(&MavenProject::overlap, this)) {
  for (const Module* module : reactor_.all()) {
    maven::Coordinates own = module->pom->own;
    if (const maven::Environment environment = reactor_.environmentOf(*module); contains(own.name(), '$'))
      own = maven::coordinatesOf(maven::inheritAll(lineageOnDisk(*module), environment), environment);
    modules_.emplace(own.name(), module);
  }
  if (sources.empty()) {
    openRepositories(imagined, fetcher, reporter);
  } else {
    sources_.push_back(std::make_unique<MavenSources>(mavenSourcesOf(sources, imagined, policy.refresh),
                                                      settings_.environment().defines, file, fetcher, reporter));
  }
  warnOfUnknownProfiles(reporter);
}

/// A parent is looked for in the repositories that are known by then, and may declare more.
void MavenProject::openRepositories(const std::vector<std::string>& imagined, const Fetcher& fetcher,
                                    const Reporter& reporter) {
  const maven::Environment environment = reactor_.environmentOf(reactor_.project());
  std::vector<maven::Repository> ofModules;
  for (const Module* module : reactor_.all()) {
    const auto declares = [](const maven::Profile& each) { return !each.section.repositories.empty(); };
    if (module->pom->base.repositories.empty() && std::ranges::none_of(module->pom->profiles, declares)) continue;
    const maven::Environment own = reactor_.environmentOf(*module);
    std::ranges::move(maven::repositoriesOf(maven::inheritAll(lineageOnDisk(*module), own), own),
                      std::back_inserter(ofModules));
  }
  for (maven::Lineage lineage = lineageOnDisk(reactor_.project());;) {
    std::vector<maven::Repository> declared =
        maven::repositoriesOf(maven::inheritAll(lineage, environment), environment);
    for (const maven::Repository& repository : ofModules) {
      if (std::ranges::count(declared, repository.id, &maven::Repository::id) == 0) declared.push_back(repository);
    }
    std::vector<MavenSource> sources = mavenSourcesOf({}, imagined, false);
    std::vector<std::string> locations;
    for (MavenSource& source : settings_.sourcesFor(std::move(declared))) {
      locations.push_back(source.source.location);
      sources.push_back(std::move(source));
    }
    if (std::exchange(ownSources_, locations) != locations || sources_.empty())
      sources_.push_back(std::make_unique<MavenSources>(std::move(sources), environment.defines,
                                                        reactor_.project().pom->file, fetcher, reporter));
    // Building the model tells what is wrong if this ends too early.
    const maven::Pom* parent = lineage.back()->parent ? follow(lineage.back()->parent->target, &lineage) : nullptr;
    if (parent == nullptr || lineage.size() > limits::depth.value() || contains(lineage, parent)) return;
    lineage.push_back(parent);
  }
}

void MavenProject::warnOfUnknownProfiles(const Reporter& reporter) const {
  if (settings_.environment().profiles.empty()) return;
  maven::Lineage poms = builder_.lineageOf(*reactor_.project().pom);
  for (const Module* module : reactor_.all()) poms.push_back(module->pom);
  for (const std::string& id : settings_.environment().profiles) {
    const auto hasIt = [&](const maven::Pom* pom) {
      return std::ranges::count(pom->profiles, id, &maven::Profile::id) != 0;
    };
    if (!id.starts_with('!') && !settings_.hasProfile(id) && std::ranges::none_of(poms, hasIt))
      reporter.warn(fmt::format("{} has no profile {}", reactor_.project().pom->file, inQuotes(id)));
  }
}

/// A POM from a repository has no folder that a `relativePath` could start from.
const maven::Pom* MavenProject::parentOnDisk(const maven::Lineage& child) const {
  return reactor_.hasRead(*child.back()) ? reactor_.parentBeside(*child.back()) : nullptr;
}

maven::Lineage MavenProject::lineageOnDisk(const Module& module) const {
  maven::Lineage lineage{module.pom};
  for (const maven::Pom* parent = parentOnDisk(lineage); parent != nullptr && !contains(lineage, parent);
       parent = parentOnDisk(lineage)) {
    lineage.push_back(parent);
  }
  return lineage;
}

const maven::Pom* MavenProject::follow(const maven::Coordinates& coordinates, const maven::Lineage* child) const {
  if (const maven::Pom* beside = child == nullptr ? nullptr : parentOnDisk(*child)) return beside;
  const Module* module = moduleOf(coordinates.name(), coordinates.version);
  return module != nullptr ? module->pom : sources().pomOf(coordinates);
}

std::string MavenProject::versionOf(const Module& module) const {
  if (!contains(module.pom->own.version, '$')) return module.pom->own.version;
  return versions_.get(&module, [&] {
    const maven::Environment environment = reactor_.environmentOf(module);
    return maven::coordinatesOf(maven::inheritAll(lineageOnDisk(module), environment), environment).version;
  });
}

const MavenProject::Module* MavenProject::moduleOf(const std::string& name, const std::string& version) const {
  for (auto [entry, end] = modules_.equal_range(withoutClassifier(name)); entry != end; ++entry) {
    if (versionOf(*entry->second) == version) return entry->second;
  }
  return nullptr;
}

const MavenProject::Model& MavenProject::modelOf(const Module& module) const {
  return models_.get(&module, [&] {
    maven::Environment environment = reactor_.environmentOf(module);
    if (std::ranges::any_of(builder_.lineageOf(*module.pom), detectsPlatform))
      environment.defines.merge(detectedPlatform(environment.host));
    Model model{builder_.project(*module.pom, environment)};
    for (const maven::Dependency& dependency : model.pom.dependencies) {
      if (std::optional<maven::EffectiveDependency> need = maven::needOf(dependency))
        model.needs.push_back(std::move(*need));
    }
    model.management = maven::managementOf(model.pom);
    return model;
  });
}

void MavenProject::addFingerprintTo(Fingerprint& whole) const {
  whole.add(fingerprint_);
  for (const auto& sources : sources_) sources->addFingerprintTo(whole);
}

/// Its dependencies are always those of the POM on the disk. Its jar is the one that was built, or else a repository's.
maven::Artifact MavenProject::artifactOf(const Module& module, const maven::Coordinates& coordinates) const {
  const maven::EffectivePom& pom = modelOf(module).pom;
  const std::string jar = pom.builtJar + (coordinates.classifier.empty() ? "" : "-" + coordinates.classifier) + ".jar";
  const bool isBuilt = settings_.environment().host.hasFile(jar);
  maven::Artifact artifact = maven::artifactOf(coordinates, pom, [&] { return isBuilt; });
  const std::string home = artifact.hasJar && !isBuilt ? sources().homeOfJar(coordinates) : "";
  if (!home.empty()) {
    artifact.caveat = "is a module of this build, but has not been built, so its jar is the one in " + home;
    return artifact;
  }
  if (artifact.hasJar && !isBuilt)
    artifact.caveat =
        fmt::format("is a module of this build, and comes without a jar until `mvn package` makes {}", jar);
  artifact.hasJar &= isBuilt;
  artifact.archiveFile = artifact.hasJar ? jar : pom.file;
  return artifact;
}

const maven::Artifact* MavenProject::find(const std::string& name, const std::string& version) const {
  const Module* module = moduleOf(name, version);
  if (module == nullptr || !maven::isName(name) || !isVersion(version)) return sources().find(name, version);
  return &artifacts_.get({name, version}, [&] { return artifactOf(*module, maven::parseName(name, version).value()); });
}

bool MavenProject::mayBeRelocated(const std::string& name, const std::string& version) const {
  return moduleOf(name, version) == nullptr && sources().mayBeRelocated(name, version);
}

std::vector<std::string> MavenProject::versions(const std::string& name, bool ofAllSources,
                                                maven::Recall recall) const {
  std::vector<std::string> all = sources().versions(name, ofAllSources, recall);
  for (auto [entry, end] = modules_.equal_range(withoutClassifier(name)); entry != end; ++entry)
    appendOnce(all, versionOf(*entry->second));
  return all;
}

}  // namespace farsolve
