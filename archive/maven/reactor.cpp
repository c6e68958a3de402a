#include "archive/maven/reactor.hpp"

#include "adl/maven/artifact.hpp"
#include "adl/maven/properties.hpp"
#include "adl/text/decode.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

constexpr const char* pomName = "pom.xml";

bool isRegularFile(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::string realPathOf(const fs::path& file) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(file), ignored);
}

/// Another XML file may be an index, or the description of a package.
bool holdsProject(const std::string& file) try {
  const std::string text = decodeText(readFile(file, limits::description));
  return text.find("<project") != std::string::npos && text.find("<modelVersion>") != std::string::npos;
} catch (const InputError&) {
  return false;
}

}  // namespace

std::string projectFileOf(const std::string& spec) {
  const std::string name = lowered(std::string_view(spec).substr(spec.rfind('/') + 1));
  if (name == pomName) return spec;
  if (name.ends_with(".pom") || name.ends_with(".xml"))
    return isRegularFile(spec) && (name.ends_with(".pom") || holdsProject(spec)) ? spec : "";
  const bool isPath = contains(spec, '/') || spec == "." || spec == "..";
  return isPath && isRegularFile(fs::path(spec) / pomName) ? (fs::path(spec) / pomName).lexically_normal().native()
                                                           : "";
}

Reactor::Reactor(const std::string& file, maven::Environment environment, Fingerprint& fingerprint,
                 const Reporter& reporter)
    : environment_(std::move(environment)),
      fingerprint_(fingerprint),
      reporter_(reporter),
      project_(&load(file, true, 0)) {
  all_ = withModules(*project_);
  std::vector<std::string> above;
  for (const maven::Pom* pom = parentBeside(*project_->pom); pom != nullptr && !contains(above, pom->file);
       pom = parentBeside(*pom))
    above.push_back(pom->file);
  std::string upwards = "..";
  for (fs::path folder = project_->folder; folder.has_relative_path();
       folder = folder.parent_path(), upwards += "/..") {
    if (isThere(folder.parent_path() / pomName)) above.push_back(pomReachedFrom(file, upwards));
  }
  for (const std::string& candidate : above) {
    try {
      std::vector<const Module*> build = withModules(load(candidate, false, 0));
      if (build.size() > all_.size() && contains(build, project_)) all_ = std::move(build);
    } catch (const InputError& error) {
      reporter_.warn(std::string("skipped ") + error.what());
    }
  }
}

bool Reactor::isThere(const std::string& file) const {
  fingerprint_.observe(file);
  return isRegularFile(file);
}

/// Where a `module` or a `relativePath` leads from a POM: to a file, or to a folder with a `pom.xml`.
std::string Reactor::pomReachedFrom(const std::string& file, std::string path) const {
  std::ranges::replace(path, '\\', '/');
  fs::path reached = fs::path(file).parent_path() / path;
  std::error_code ignored;
  if (fs::is_directory(reached, ignored) || !isThere(reached)) reached /= pomName;
  const fs::path shorter = reached.lexically_normal();
  return realPathOf(shorter) == realPathOf(reached) ? shorter : reached;
}

const maven::Pom& Reactor::read(const std::string& file) const {
  fingerprint_.observeFound(file);
  const maven::Pom& pom =
      poms_.get(realPathOf(file), [&] { return maven::readPom(readFile(file, limits::description), file); });
  const std::scoped_lock lock(mutex_);
  return **read_.insert(&pom).first;
}

bool Reactor::hasRead(const maven::Pom& pom) const {
  const std::scoped_lock lock(mutex_);
  return read_.contains(&pom);
}

Reactor::Module& Reactor::load(const std::string& file, bool isNeeded, std::size_t depth) {
  const maven::Pom& pom = read(file);
  const auto [entry, isNew] =
      modules_.try_emplace(realPathOf(file), Module{&pom, realPathOf(fs::absolute(file).parent_path())});
  Module& module = entry->second;
  if (!isNew) return module;
  const maven::Environment environment = environmentOf(module);
  const maven::Inherited own = maven::inherit(pom, nullptr, environment, true);
  maven::Interpolator interpolator = maven::interpolatorOf(own, environment);
  for (auto section = own.sections.rbegin(); section != own.sections.rend(); ++section) {
    for (const auto& [name, line] : (*section)->modules) {
      const Where where{pom.file, line};
      try {
        const std::string path = pomReachedFrom(pom.file, interpolator.expand(name, where));
        if (!isThere(path)) throw InputError(where, "the module " + inQuotes(name) + " has no " + path);
        limits::depth.check(depth, where, "the nesting of modules");
        appendOnce(module.modules, &load(path, isNeeded, depth + 1));
      } catch (const InputError& error) {
        if (isNeeded) throw;
        reporter_.warn(std::string("skipped ") + error.what());
      }
    }
  }
  return module;
}

const Reactor::Module* Reactor::moduleAt(const std::string& file) const {
  const auto found = modules_.find(realPathOf(file));
  return found != modules_.end() && contains(all_, &found->second) ? &found->second : nullptr;
}

const maven::Pom* Reactor::parentBeside(const maven::Pom& child) const {
  if (!child.parent || child.relativePath.empty()) return nullptr;
  const std::string file = pomReachedFrom(child.file, child.relativePath);
  if (!isThere(file)) return nullptr;
  const maven::Pom& pom = read(file);
  const maven::Coordinates& wanted = child.parent->target;
  const maven::EffectiveDependency need{wanted.name(), wanted.version};
  // A version that a property gives cannot be compared yet, so the POM at the relative path is taken to fit.
  const bool fits = pom.own.version == wanted.version || contains(pom.own.version, '$') ||
                    (need.isRange() && need.flaw().empty() && need.isMetBy(pom.own.version));
  return pom.own.group == wanted.group && pom.own.artifact == wanted.artifact && fits ? &pom : nullptr;
}

maven::Environment Reactor::environmentOf(const Module& module) const {
  maven::Environment environment = environment_;
  environment.folder = module.folder;
  return environment;
}

std::vector<const Reactor::Module*> Reactor::withModules(const Module& top) {
  std::vector<const Module*> all;
  std::set<const Module*> seen;
  for (std::vector<const Module*> open{&top}; !open.empty();) {
    const Module* next = open.back();
    open.pop_back();
    if (!seen.insert(next).second) continue;
    all.push_back(next);
    open.insert(open.end(), next->modules.rbegin(), next->modules.rend());
  }
  return all;
}

}  // namespace farsolve
