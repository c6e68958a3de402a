#pragma once

#include <unordered_map>

#include "adl/classfile/class_info.hpp"

namespace farsolve::jvm {

class Loader;

struct Loaded {
  const ClassInfo* info = nullptr;
  const Loader* loader = nullptr;  ///< resolves the names in this class
  std::size_t origin = 0;          ///< which archive it is from, in the loader's own terms
  bool internal = false;           ///< in a package that its module does not export

  /// The origin of the classes of the JDK.
  static constexpr std::size_t platform = SIZE_MAX;

  explicit operator bool() const { return info != nullptr; }
  const ClassInfo* operator->() const { return info; }
};

/// What a class loader would find.
class Loader {
 public:
  virtual ~Loader() = default;

  [[nodiscard]] virtual Loaded find(std::string_view name) const = 0;

  /// Whether it has classes of this package, so that one which it lacks is missing rather than supplied elsewhere.
  [[nodiscard]] virtual bool hasPackage(std::string_view package) const = 0;

  /// Whether only the JDK can supply the classes of this package, because one of its modules has it.
  [[nodiscard]] virtual bool isPlatformPackage(std::string_view package) const = 0;

  /// The release of the JDK, or 0 if there is none.
  [[nodiscard]] virtual unsigned javaRelease() const = 0;

  /// Whether it is a loader of its own at run time, to which an equal copy of a class is another class.
  [[nodiscard]] virtual bool isIsolated() const { return false; }
};

/// Archives in the order of a class path, behind the platform. The origin of a class is the position of its archive.
class ClassPath : public Loader {
 public:
  ClassPath(const Loader& platform, std::vector<const ClassIndex*> archives)
      : platform_(platform), archives_(std::move(archives)) {}

  [[nodiscard]] Loaded find(std::string_view name) const override;
  [[nodiscard]] bool hasPackage(std::string_view package) const override;
  [[nodiscard]] bool isPlatformPackage(std::string_view package) const override {
    return platform_.hasPackage(package);
  }
  [[nodiscard]] unsigned javaRelease() const override { return platform_.javaRelease(); }

 private:
  const Loader& platform_;
  std::vector<const ClassIndex*> archives_;
};

/// A class and its supertypes, as far as they can be had.
struct Lineage {
  std::vector<Loaded> all;      ///< in the order of field lookup
  std::vector<Loaded> classes;  ///< itself and its superclasses, upwards
  std::string_view gap;         ///< the first supertype that cannot be had
  std::size_t beforeGap = SIZE_MAX;
  bool rooted = false;  ///< no superclass is missing

  [[nodiscard]] bool has(std::string_view name) const {
    return std::ranges::any_of(all, [&](const Loaded& type) { return type->name == name; });
  }
};

struct Resolved {
  Loaded owner;
  const Member* member = nullptr;  ///< if null, it is absent or, where the lineage has a gap, unknown
};

/// Member lookup as in section 5.4.3 of the JVM specification.
class Hierarchy {
 public:
  const Lineage& lineageOf(const Loaded& type);
  Resolved resolve(const Loaded& type, std::string_view name, std::string_view descriptor);

  /// The maximally specific methods of its superinterfaces.
  std::vector<Resolved> interfaceMethods(const Loaded& type, std::string_view name, std::string_view descriptor);

 private:
  Resolved resolveMethod(const Loaded& type, std::string_view name, std::string_view descriptor);

  std::unordered_map<const ClassInfo*, Lineage> lineages_;
};

/// The classes that both define with different bytes, apart from those that no code loads from a class path.
std::vector<std::string> collidingClasses(const ClassIndex& first, const ClassIndex& second, const Loader& platform);

}  // namespace farsolve::jvm
