#include <farsolve/api.hpp>

#include "adl/classfile/diff.hpp"
#include "adl/classfile/linker.hpp"
#include "adl/classfile/surface.hpp"
#include "archive/formats/class_index.hpp"
#include "archive/io/draft.hpp"
#include "archive/linkage/jdk_classes.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

jvm::ClassIndex indexFile(const fs::path& file, const JdkClasses& jdk) {
  return indexClasses(readFile(file), file.native(), jdk.release());
}

jvm::ClassIndex signaturesIn(const fs::path& file) {
  return indexSignatures(readFile(file), file.native(), JdkClasses().release());
}

std::vector<jvm::ClassIndex> indexFiles(const std::vector<fs::path>& files, const JdkClasses& jdk) {
  std::vector<jvm::ClassIndex> classIndexes;
  classIndexes.reserve(files.size());
  for (const fs::path& file : files) classIndexes.push_back(indexFile(file, jdk));
  return classIndexes;
}

jvm::ClassPath classPathOf(const JdkClasses& jdk, const jvm::ClassIndex& consumer,
                           const std::vector<jvm::ClassIndex>& providers) {
  std::vector<const jvm::ClassIndex*> archives{&consumer};
  for (const jvm::ClassIndex& provider : providers) archives.push_back(&provider);
  return {jdk, std::move(archives)};
}

std::vector<ClassCollision> collisionsAmong(const std::vector<fs::path>& files,
                                            const std::vector<jvm::ClassIndex>& classIndexes, const JdkClasses& jdk) {
  std::vector<ClassCollision> collisions;
  for (std::size_t first = 0; first < files.size(); ++first) {
    for (std::size_t second = first + 1; second < files.size(); ++second) {
      std::vector<std::string> classes = jvm::collidingClasses(classIndexes[first], classIndexes[second], jdk);
      if (!classes.empty()) collisions.push_back({files[first], files[second], std::move(classes)});
    }
  }
  return collisions;
}

/// A class that the consumer was built with is missing even if its whole Java package went with it.
void file(LinkReport& report, jvm::Finding finding, const jvm::Loader& builtWith) {
  if (finding.verdict != Linkage::breaks && !finding.absent.empty() && builtWith.find(finding.absent))
    finding.settleAsMissing();
  auto& list = finding.verdict == Linkage::breaks ? report.breaks
               : finding.verdict == Linkage::risk ? report.risks
                                                  : report.unknown;
  list.push_back(std::move(finding.words));
}

}  // namespace

ApiSummary summariseApi(const fs::path& archive) { return jvm::summarise(signaturesIn(archive)); }

ApiDescription describeApi(const fs::path& archive) {
  const jvm::ClassIndex classIndex = signaturesIn(archive);
  return {jvm::summarise(classIndex), jvm::surfaceOf(classIndex)};
}

ApiDiff diffApi(const fs::path& before, const fs::path& after) {
  const JdkClasses jdk;
  const std::vector<jvm::ClassIndex> both = indexFiles({before, after}, jdk);
  return jvm::diff(both.front(), both.back(), jdk);
}

LinkReport satisfies(const std::vector<fs::path>& providers, const fs::path& consumer,
                     const std::vector<fs::path>& builtWith) {
  const JdkClasses jdk;
  const jvm::ClassIndex own = indexFile(consumer, jdk);
  const std::vector<jvm::ClassIndex> present = indexFiles(providers, jdk);
  const std::vector<jvm::ClassIndex> past = indexFiles(builtWith, jdk);
  const jvm::ClassPath now = classPathOf(jdk, own, present);
  const jvm::ClassPath then = classPathOf(jdk, own, past);
  LinkReport report{.collisions = collisionsAmong(providers, present, jdk)};
  jvm::Linker linker;
  jvm::Hierarchy old;
  jvm::Hierarchy current;
  for (const jvm::ClassInfo& type : own.classes) {
    if (jdk.hasPackage(jvm::packageOf(type.name))) continue;  // never loaded
    for (jvm::Finding& finding : linker.check({&type, &now})) file(report, std::move(finding), then);
    if (past.empty()) continue;
    std::ranges::move(jvm::silentChanges(old, {&type, &then}, current, {&type, &now}),
                      std::back_inserter(report.risks));
  }
  for (auto* findings : {&report.breaks, &report.risks, &report.unknown}) sortUnique(*findings);
  return report;
}

void stampApi(const fs::path& archive, const fs::path& index) {
  const std::string bytes = readFile(archive);
  const fs::path target = fs::canonical(archive);
  if (!index.empty() && !target.native().starts_with((fs::weakly_canonical(fs::absolute(index)) / "").native())) {
    throw InputError({archive}, "it is not below " + index.native() + ", so its signatures would never be found");
  }
  writeFileDurably(target, stampArchive(bytes, archive.native(), JdkClasses().release(), index));
}

}  // namespace farsolve
