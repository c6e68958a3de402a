#include "adl/classfile/linker.hpp"

#include <catch2/catch.hpp>

namespace farsolve::jvm {
namespace {

/// A platform that has `Object` alone.
class BarePlatform : public Loader {
 public:
  [[nodiscard]] Loaded find(std::string_view name) const override {
    return name == objectClass ? Loaded{&object_, this} : Loaded();
  }
  [[nodiscard]] bool hasPackage(std::string_view package) const override { return package == "java/lang"; }
  [[nodiscard]] bool isPlatformPackage(std::string_view package) const override { return hasPackage(package); }
  [[nodiscard]] unsigned javaRelease() const override { return 17; }

 private:
  ClassInfo object_{.name = objectClass, .flags = isPublic};
};

ClassInfo declared(std::string_view name, std::vector<Member> members = {}, unsigned flags = isPublic,
                   std::string_view super = objectClass) {
  return {.name = name, .super = super, .flags = static_cast<std::uint16_t>(flags), .members = std::move(members)};
}

ClassInfo clientWith(const Reference& reference) {
  ClassInfo client = declared("app/Main");
  client.references = {reference};
  return client;
}

/// What the linker says of a client beside a library: the errors, or else `risk` or `unknown`; empty if it links.
std::string judged(const ClassInfo& client, std::vector<ClassInfo> library) {
  std::ranges::sort(library, {}, &ClassInfo::name);
  const ClassIndex own{{client}};
  const ClassIndex other{std::move(library)};
  const BarePlatform platform;
  const ClassPath path(platform, {&own, &other});
  std::string words;
  for (const Finding& finding : Linker().check(path.find(client.name))) {
    words += finding.verdict == Linkage::breaks ? finding.words.error
             : finding.verdict == Linkage::risk ? "risk"
                                                : "unknown";
  }
  return words;
}

TEST_CASE("a call links to a method with its very descriptor, also an inherited one") {
  const ClassInfo client = clientWith({"lib/A", "run", "()V", Use::callVirtual});
  CHECK(judged(client, {declared("lib/A", {{"run", "()V", isPublic}})}).empty());
  CHECK(judged(client, {declared("lib/A", {}, isPublic, "lib/Base"), declared("lib/Base", {{"run", "()V", isPublic}})})
            .empty());
  CHECK(judged(client, {declared("lib/A", {{"run", "()I", isPublic}})}) == "NoSuchMethodError");
  CHECK(judged(client, {declared("lib/A", {{"run", "()V", isPublic | isStatic}})}) == incompatibleChange);
  CHECK(judged(client, {declared("lib/A", {{"run", "()V", isPrivate}})}) == illegalAccess);
  CHECK(judged(client, {declared("lib/A", {{"run", "()V", isPublic}}, 0)}) == illegalAccess);
  CHECK(judged(client, {declared("lib/A", {{"run", "()V", isPublic}}, isPublic | isInterface)}) == incompatibleChange);
}

TEST_CASE("fields and constructors fail with their own errors") {
  const ClassInfo writer = clientWith({"lib/A", "size", "I", Use::putField});
  CHECK(judged(writer, {declared("lib/A", {{"size", "I", isPublic}})}).empty());
  CHECK(judged(writer, {declared("lib/A")}) == "NoSuchFieldError");
  CHECK(judged(writer, {declared("lib/A", {{"size", "I", isPublic | isFinal}})}) == illegalAccess);
  CHECK(judged(clientWith({"lib/A", "", "", Use::create}), {declared("lib/A", {}, isPublic | isAbstract)}) ==
        "InstantiationError");
}

TEST_CASE("what is not at hand is unknown, and what the code guards against is a risk") {
  Reference call{"lib/A", "run", "()V", Use::callVirtual};
  CHECK(judged(clientWith(call), {declared("lib/B")}) == "NoClassDefFoundError");
  CHECK(judged(clientWith(call), {}) == "unknown");
  CHECK(judged(clientWith(call), {declared("lib/A", {}, isPublic, "elsewhere/Base")}) == "unknown");
  call.handled = errorsCaughtAs("java/lang/IncompatibleClassChangeError");
  CHECK(judged(clientWith(call), {declared("lib/A")}) == "risk");
  CHECK(judged(clientWith(call), {declared("lib/B")}) == missingClass);
}

TEST_CASE("a class for a later Java, or for a preview of another, cannot be loaded") {
  const ClassInfo client = clientWith({"lib/A", "", "", Use::type});
  const auto compiledFor = [&](std::uint16_t release, bool isPreview) {
    ClassInfo type = declared("lib/A");
    type.release = release;
    type.isPreview = isPreview;
    return judged(client, {type});
  };
  CHECK(compiledFor(17, false).empty());
  CHECK(compiledFor(17, true).empty());
  CHECK(compiledFor(18, false) == unsupportedVersion);
  CHECK(compiledFor(16, true) == unsupportedVersion);
}

TEST_CASE("a subclass must fit what it extends and implements") {
  const ClassInfo child = declared("app/Main", {}, isPublic, "lib/A");
  CHECK(judged(child, {declared("lib/A")}).empty());
  CHECK(judged(child, {declared("lib/A", {}, isPublic | isInterface)}) == incompatibleChange);
  CHECK(judged(child, {declared("lib/A", {{"run", "()V", isPublic | isAbstract}}, isPublic | isAbstract)}) ==
        abstractMethod);

  ClassInfo implementer = declared("app/Main");
  implementer.interfaces = {"lib/A"};
  CHECK(judged(implementer, {declared("lib/A", {{"run", "()V", isPublic}}, isPublic | isInterface)}).empty());
  CHECK(judged(implementer, {declared("lib/A", {{"run", "()V", isPublic | isAbstract}}, isPublic | isInterface)}) ==
        abstractMethod);
}

TEST_CASE("classes collide only if their bytes differ, and the JVM would load them from a class path") {
  const ClassIndex first{{{.name = "a/Same", .digest = 1},
                          {.name = "b/Other", .digest = 2},
                          {.name = "b/package-info", .digest = 4},
                          {.name = "java/lang/X", .digest = 5}}};
  const ClassIndex second{{{.name = "a/Same", .digest = 1},
                           {.name = "b/Other", .digest = 3},
                           {.name = "b/package-info", .digest = 6},
                           {.name = "java/lang/X", .digest = 7}}};
  CHECK(collidingClasses(first, second, BarePlatform()) == std::vector<std::string>{"b.Other"});
}

}  // namespace
}  // namespace farsolve::jvm
