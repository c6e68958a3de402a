#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "adl/classfile/errors.hpp"

// Names and descriptors are kept as a class file has them: with slashes, in modified UTF-8. They are views into the
// `storage` of their class.
namespace farsolve::jvm {

inline constexpr std::string_view objectClass = "java/lang/Object";
inline constexpr std::string_view throwableClass = "java/lang/Throwable";
inline constexpr std::string_view constructorName = "<init>";
inline constexpr std::string_view serialField = "serialVersionUID";

enum Flag : std::uint16_t {
  isPublic = 0x1,
  isPrivate = 0x2,
  isProtected = 0x4,
  isStatic = 0x8,
  isFinal = 0x10,
  isVarargs = 0x80,
  isNative = 0x100,
  isInterface = 0x200,
  isAbstract = 0x400,
  isSynthetic = 0x1000,
  isAnnotation = 0x2000,
};

/// A field or, if its descriptor starts with a parenthesis, a method.
struct Member {
  std::string_view name;
  std::string_view descriptor;
  std::uint16_t flags = 0;
  bool hasDefault = false;      ///< of an element of an annotation
  std::uint16_t siteCount = 0;  ///< with `firstSite`, its part of the class's `sites`
  std::uint32_t firstSite = 0;
  std::string_view constant;  ///< the value that a compiler would inline

  [[nodiscard]] bool has(unsigned anyOf) const { return (flags & anyOf) != 0; }
  [[nodiscard]] bool isMethod() const { return descriptor.starts_with('('); }
  [[nodiscard]] bool isApi() const { return has(isPublic | isProtected); }
  [[nodiscard]] bool isVirtual() const { return isMethod() && !has(isPrivate | isStatic) && !name.starts_with('<'); }
};

enum class Use : std::uint8_t {
  // In the order of the kinds of method handles.
  getField,
  getStatic,
  putField,
  putStatic,
  callVirtual,
  callStatic,
  callSpecial,
  // The rest name no member to resolve.
  create,
  type,      ///< a cast, a test, an array, a literal, or a type in the signature of a lambda
  lambda,    ///< implements the one method; without a descriptor if it has bridges
  assign,    ///< a value of the owner is used as the class in `descriptor`
  dispatch,  ///< the same, to call a method of that interface
  mention,   ///< all that is left of an inlined constant
  caught,    ///< by a handler
};

struct Reference {
  std::string_view owner;
  std::string_view name;
  std::string_view descriptor;
  Use use = Use::type;
  bool onInterface = false;
  ErrorSet handled = 0;        ///< what is caught at every one of its sites
  bool isOwn = false;          ///< it names the class itself, or a method that the class declares
  bool onPlainObject = false;  ///< somewhere the receiver is known only as an `owner`, and not as the class itself

  [[nodiscard]] bool namesMember() const { return use < Use::create; }

  /// Whether it is an outright use of another class.
  [[nodiscard]] bool needsOwner() const { return !isOwn && (use <= Use::lambda || use == Use::caught); }

  /// Whether it counts when the class is verified, even if its code never runs.
  [[nodiscard]] bool isForVerifier() const { return use == Use::assign || use == Use::caught; }
};

/// A method's use of a reference.
struct Site {
  std::uint32_t reference = 0;  ///< a position in the class's `references`
  ErrorSet handled = 0;
};

struct ClassInfo {
  std::string_view name;
  std::string_view super;
  std::string_view nestHost;
  std::string_view outer;  ///< the class of which it is a member
  std::uint16_t flags = 0;
  std::uint16_t release = 0;  ///< the Java that it is compiled for
  bool isLocal = false;       ///< it is declared inside a method, or has no name
  bool isPreview = false;     ///< it runs on that very release alone
  bool tooNew = false;        ///< nothing but its name and release is known
  std::uint64_t digest = 0;   ///< of its bytes
  std::vector<std::string_view> interfaces;
  std::vector<std::string_view> permitted;
  std::vector<Member> members;
  std::vector<Reference> references;
  std::vector<Site> sites;
  std::shared_ptr<const void> storage;

  [[nodiscard]] std::span<const Site> sitesOf(const Member& method) const {
    return std::span(sites).subspan(method.firstSite, method.siteCount);
  }

  [[nodiscard]] bool has(unsigned anyOf) const { return (flags & anyOf) != 0; }

  [[nodiscard]] const Member* find(std::string_view member, std::string_view descriptor) const {
    const auto found = std::ranges::find_if(
        members, [&](const Member& each) { return each.name == member && each.descriptor == descriptor; });
    return found == members.end() ? nullptr : &*found;
  }
};

constexpr std::string_view packageOf(std::string_view className) {
  const std::size_t slash = className.rfind('/');
  return className.substr(0, slash == std::string_view::npos ? 0 : slash);
}

/// A line of a file in `META-INF/services`.
struct ServiceProvider {
  std::string service;
  std::string provider;
};

/// The classes of one archive, and what its metadata says of them.
struct ClassIndex {
  std::vector<ClassInfo> classes;  ///< sorted by name
  bool stored = false;             ///< they come from stored signatures, which have no sites
  std::vector<ServiceProvider> services;
  std::vector<std::string> entryPoints;       ///< the classes that a launcher or an OSGi framework starts
  std::vector<std::string> optionalPackages;  ///< that its manifest imports as optional
  std::vector<std::string> disguised;         ///< class files under another extension, which its own code defines
  std::vector<std::string> classPath;         ///< the absolute paths in its manifest's `Class-Path`

  [[nodiscard]] const ClassInfo* find(std::string_view name) const {
    const auto found = from(name);
    return found != classes.end() && found->name == name ? &*found : nullptr;
  }

  /// Whether source code in another Java package can name it: it is public, and so are the classes around it.
  [[nodiscard]] bool isNameable(const ClassInfo& type) const {
    const ClassInfo* each = &type;
    for (std::size_t depth = 0; each != nullptr && depth <= classes.size(); ++depth) {
      if (!each->has(isPublic)) return false;
      each = each->outer.empty() ? nullptr : find(each->outer);
    }
    return true;
  }

  [[nodiscard]] bool hasPackage(std::string_view package) const {
    const std::string prefix = package.empty() ? "" : std::string(package) + '/';
    for (auto each = from(prefix); each != classes.end() && each->name.starts_with(prefix); ++each) {
      if (packageOf(each->name) == package) return true;
    }
    return false;
  }

 private:
  [[nodiscard]] std::vector<ClassInfo>::const_iterator from(std::string_view name) const {
    return std::ranges::lower_bound(classes, name, {}, &ClassInfo::name);
  }
};

}  // namespace farsolve::jvm
