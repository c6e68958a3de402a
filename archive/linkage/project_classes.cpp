#include "archive/linkage/project_classes.hpp"

#include <fmt/format.h>

#include "archive/formats/class_index.hpp"
#include "archive/formats/class_metadata.hpp"
#include "archive/io/files.hpp"
#include "archive/sources/listing.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

/// The class files and those that name classes, relative to the folder.
std::vector<std::string> compiledFilesIn(const std::filesystem::path& folder) try {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    std::string name = entry.path().native().substr((folder / "").native().size());
    if ((name.ends_with(classSuffix) || namesClasses(name)) && entry.is_regular_file())
      names.push_back(std::move(name));
  }
  return names;
} catch (const std::filesystem::filesystem_error& error) {
  throw InputError({folder}, "cannot list the compiled classes: " + error.code().message());
}

}  // namespace

void setCompiledFolders(Description& project, const std::vector<std::string>& folders) {
  for (const std::string& folder : folders)
    project.properties[fmt::format("classes.{:06}", project.properties.size())] = folder;
}

bool isCompiledProject(const PackageView& package) {
  return package.format() == projectFormat && !package.properties().empty();
}

std::string compiledFingerprint(const PackageView& project) {
  std::uint64_t sum = 0;
  for (const auto& [key, folder] : project.properties()) {
    for (const std::string& name : compiledFilesIn(folder)) sum += stampFile(fmt::format("{}/{}", folder, name)).stamp;
  }
  return fmt::format("compiled {:x}", sum);
}

jvm::ClassIndex readCompiledClasses(const PackageView& project, unsigned release) {
  jvm::ClassIndex all;
  for (const auto& [key, folder] : project.properties()) {
    const auto scan = [&, &folder = folder](const ContentTaker& take) {
      for (const std::string& name : compiledFilesIn(folder))
        take(name, Content(readFile(fmt::format("{}/{}", folder, name), limits::entry)));
    };
    addClasses(all, indexClasses(scan, folder, release));
  }
  keepFirstOfEachName(all);
  return all;
}

}  // namespace farsolve
