#include "archive/launch/java.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <farsolve/workspace.hpp>

#include "adl/jar/manifest.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/zip.hpp"
#include "archive/io/files.hpp"
#include "archive/io/folder.hpp"
#include "archive/platform/jdk.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

std::string javaProgram() {
  const std::optional<Jdk> jdk = findJdk();
  const fs::path java = jdk ? jdk->release.parent_path() / "bin/java" : "";
  if (!jdk || access(java.c_str(), X_OK) != 0) {
    throw EnvironmentError(
        (jdk ? java.native() + " cannot be run" : std::string("there is no java on the PATH")) +
        "; install a Java runtime (on Debian: apt install default-jre-headless), or set JAVA_HOME to one");
  }
  return java;
}

}  // namespace

std::vector<std::string> jarsAt(std::span<const fs::path> paths) {
  std::vector<std::string> jars;
  for (const fs::path& path : paths) {
    std::error_code ignored;
    if (!fs::exists(path, ignored)) throw InputError({path}, "there is no such jar or folder");
    std::vector<std::string> names = fs::is_directory(path, ignored) ? namesIn(path) : std::vector<std::string>{""};
    std::ranges::sort(names);
    for (const std::string& name : names) {
      if (name.empty() || hasExtension(name, ".jar"))
        jars.push_back(fs::absolute(name.empty() ? path : path / name).lexically_normal());
    }
  }
  return jars;
}

std::string joinClassPath(const std::vector<std::string>& entries) {
  for (const std::string& entry : entries) {
    if (contains(entry, ':')) throw InputError({entry}, "a class path cannot hold a colon");
  }
  return fmt::format("{}", fmt::join(entries, ":"));
}

std::vector<std::string> commandFor(const Start& start) {
  std::vector<std::string> command{javaProgram()};
  command.insert(command.end(), start.properties.begin(), start.properties.end());
  command.insert(command.end(), {"-cp", joinClassPath(start.classPath)});
  command.insert(command.end(), start.words.begin(), start.words.end());
  return command;
}

std::optional<std::string> mainClassOf(const std::string& jar) {
  const std::string place = fmt::format("{}!/{}", jar, manifestEntry);
  const Manifest manifest =
      parseManifest(readZipEntry(readFile(jar, limits::file), jar, manifestEntry).value_or(""), place);
  const ManifestHeader* main = manifest.last("Main-Class");
  if (main == nullptr) return std::nullopt;
  // Java would take these for a flag, or for a file of flags.
  if (main->value.empty() || main->value.starts_with('-') || main->value.starts_with('@'))
    throw InputError({place, main->line}, inQuotes(main->value) + " is not the name of a class");
  return main->value;
}

}  // namespace farsolve
