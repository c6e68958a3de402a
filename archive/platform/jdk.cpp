#include "archive/platform/jdk.hpp"

#include <charconv>
#include <set>

#include "adl/classfile/module_info.hpp"
#include "adl/text/placed.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

std::string_view environmentValue(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

Jdk jdkAt(const fs::path& home) { return {home / "release", home / "lib" / "modules"}; }

std::vector<std::string> allExportsOf(const ModuleImage& image) {
  std::set<std::string_view> modules;
  for (const auto& [package, module] : image.modulesByPackage()) {
    if (!module.starts_with("jdk.incubator.")) modules.insert(module);
  }
  std::vector<std::string> packages;
  for (const std::string_view module : modules)
    std::ranges::move(exportsOf(image, module), std::back_inserter(packages));
  if (packages.empty()) throw InputError("it holds no module");
  sortUnique(packages);
  return packages;
}

}  // namespace

int releaseIn(std::string_view text) {
  constexpr std::string_view key = "JAVA_VERSION=\"";
  constexpr int firstWithModules = 9;
  for (const std::string_view line : split(text, '\n')) {
    std::uint8_t release = 0;
    if (line.starts_with(key)) std::from_chars(line.begin() + key.size(), line.end(), release);
    if (release >= firstWithModules) return release;
  }
  throw InputError("it names no JAVA_VERSION of 9 or later");
}

std::optional<Jdk> findJdk() {
  if (const std::string_view home = environmentValue("JAVA_HOME"); !home.empty()) return jdkAt(home);
  for (const std::string_view folder : split(environmentValue("PATH"), ':')) {
    std::error_code error;
    const fs::path java = fs::canonical(fs::path(folder) / "java", error);
    if (!error && fs::is_regular_file(java, error)) return jdkAt(java.parent_path().parent_path());
  }
  return std::nullopt;
}

std::vector<std::string> exportsOf(const ModuleImage& image, std::string_view module) {
  return exportedPackages(image.classFile(module, "module-info").value_or(""));
}

osgi::JavaRuntime readJdk(const Jdk& jdk) {
  const int release = placed(jdk.release, 0, [&] { return releaseIn(readFile(jdk.release)); });
  return {release, placed(jdk.image, 0, [&] { return allExportsOf(ModuleImage(jdk.image)); })};
}

}  // namespace farsolve
