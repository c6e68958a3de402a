#pragma once

#include <farsolve/linkage.hpp>

#include "adl/classfile/hierarchy.hpp"

namespace farsolve::jvm {

struct Finding {
  Linkage verdict = Linkage::breaks;
  LinkFinding words;
  std::string absent;            ///< the class that no loader has, if that is the trouble
  std::vector<Loaded> involved;  ///< every class that the verdict rests on

  /// For a caller who knows that nothing else will supply the absent class.
  void settleAsMissing() {
    verdict = Linkage::breaks;
    words.error = "NoClassDefFoundError";
    words.cause = "the class is missing";
  }
};

/// Judges classes as the JVM would load, verify and link them. The loaders must outlive it.
class Linker {
 public:
  /// All that keeps the class from linking for certain.
  std::vector<Finding> check(const Loaded& type);

 private:
  // linker.cpp: what the code refers to.
  void checkReference(const Reference& reference);
  void checkMember(const Reference& reference, const Loaded& owner);
  void checkAccess(const Resolved& found);
  void checkExposedTypes(const Resolved& found);
  void checkConversion(const Reference& reference);
  Loaded require(std::string_view name);
  void report(Linkage verdict, std::string_view error, std::string cause, std::string_view absent = {});
  void fail(std::string_view error, std::string cause) { report(Linkage::breaks, error, std::move(cause)); }
  void reportGap(const Lineage& lineage);

  // inheritance.cpp: what the class extends and implements.
  void checkSupertype(const std::string& name, bool asInterface);
  void checkOverrides();
  void checkImplemented(const Loaded& type, const Reference* lambda);
  void checkSelection(const Loaded& type, const Member& method);

  Hierarchy hierarchy_;
  std::vector<Finding> findings_;
  Loaded from_;
  Reference subject_;          // what is being checked
  std::vector<Loaded> basis_;  // the classes whose lineages it depends on
};

inline constexpr std::string_view incompatibleChange = "IncompatibleClassChangeError";
inline constexpr std::string_view illegalAccess = "IllegalAccessError";
inline constexpr std::string_view abstractMethod = "AbstractMethodError";

}  // namespace farsolve::jvm
