#include "archive/linkage/jdk_classes.hpp"

#include "adl/classfile/names.hpp"
#include "adl/classfile/reader.hpp"
#include "adl/text/placed.hpp"
#include "archive/io/files.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

unsigned releaseOf(const std::optional<Jdk>& jdk) try {
  return jdk ? releaseIn(readFile(jdk->release)) : 0;
} catch (const InputError&) {
  return 0;
}

jvm::ClassInfo languageObject() {
  using namespace jvm;
  constexpr std::uint16_t fixed = isPublic | isFinal;
  return {.name = objectClass,
          .flags = isPublic,
          .members = {{"<init>", "()V", isPublic},
                      {"equals", "(Ljava/lang/Object;)Z", isPublic},
                      {"hashCode", "()I", isPublic},
                      {"toString", "()Ljava/lang/String;", isPublic},
                      {"clone", "()Ljava/lang/Object;", isProtected},
                      {"finalize", "()V", isProtected},
                      {"getClass", "()Ljava/lang/Class;", fixed},
                      {"notify", "()V", fixed},
                      {"notifyAll", "()V", fixed},
                      {"wait", "()V", fixed},
                      {"wait", "(J)V", fixed},
                      {"wait", "(JI)V", fixed}}};
}

}  // namespace

JdkClasses::JdkClasses() : jdk_(findJdk()), release_(releaseOf(jdk_)), object_(languageObject()) {}

const JdkClasses::Contents& JdkClasses::contents() const {
  return contents_.get([&]() -> Contents {
    if (!jdk_) return {.defect = "JAVA_HOME is not set, and there is no java on the PATH"};
    try {
      ModuleImage image(jdk_->image);
      const auto modules = image.modulesByPackage();
      if (!image.classFile("java.base", jvm::objectClass)) throw InputError("it has no java.lang.Object");
      return {std::move(image), {modules.begin(), modules.end()}};
    } catch (const InputError& error) {
      return {.defect = file() + ": " + error.cause()};
    }
  });
}

jvm::Loaded JdkClasses::find(std::string_view name) const {
  const Contents& all = contents();
  if (!all.image) return name == jvm::objectClass ? jvm::Loaded{&object_, this, jvm::Loaded::platform} : jvm::Loaded();
  const auto home = all.modules.find(jvm::packageOf(name));
  if (home == all.modules.end()) return {};
  const std::string_view module = home->second;
  const std::scoped_lock lock(mutex_);
  auto known = read_.find(name);
  if (known == read_.end()) {
    placed(file(), 0, [&] {
      const std::optional<std::string> bytes = all.image->classFile(module, name);
      if (!bytes) return;
      if (!exports_.contains(module)) exports_.emplace(module, exportsOf(*all.image, module));
      Class type{jvm::readClass(*bytes, jvm::Reading::declarations),
                 !contains(exports_.at(module), jvm::javaName(home->first))};
      const std::string_view key = type.info.name;
      known = read_.emplace(key, std::move(type)).first;
    });
  }
  if (known == read_.end()) return {};
  return {&known->second.info, this, jvm::Loaded::platform, known->second.internal};
}

bool JdkClasses::hasPackage(std::string_view package) const { return contents().modules.contains(package); }

}  // namespace farsolve
