#pragma once

#include <farsolve/linkage.hpp>
#include <utility>

#include "adl/classfile/hierarchy.hpp"

namespace farsolve::jvm {

struct Finding {
  Linkage verdict = Linkage::breaks;
  LinkFinding words;
  std::string_view absent;       ///< the class that no loader has, if that is the trouble
  std::vector<Loaded> involved;  ///< every class that the verdict rests on

  /// Whether the JVM throws, or would if nothing else supplied the absent class.
  [[nodiscard]] bool mayBreak() const { return verdict == Linkage::breaks || !absent.empty(); }

  /// For a caller who knows that nothing else will supply the absent class.
  void settleAsMissing(std::string cause = "the class is missing") {
    verdict = Linkage::breaks;
    words.error = missingClass;
    words.cause = std::move(cause);
  }
};

/// Judges classes as the JVM would load, verify and link them. The loaders must outlive it.
class Linker {
 public:
  /// What one step of the JVM comes to.
  struct Outcome {
    std::vector<Finding> findings;
    Loaded named;                ///< the class that a reference names, if it can be used
    Resolved target;             ///< the member that a reference resolves to, or that a call selects
    std::vector<Loaded> loaded;  ///< the direct supertypes, or the classes that the verifier loads
  };

  /// All that keeps the class from linking for certain, whether or not its code ever runs.
  std::vector<Finding> check(const Loaded& type);

  // The parts of that, in the order in which the JVM comes to them.
  Outcome load(const Loaded& type);
  Outcome verify(const Loaded& type);
  Outcome execute(const Loaded& from, const Reference& reference);

  /// A call of `method` on an instance of `type`. That is `from`, or an interface that a lambda in `from` implements.
  Outcome select(const Loaded& from, const Loaded& type, const Resolved& method);

  [[nodiscard]] Hierarchy& hierarchy() { return hierarchy_; }

 private:
  void begin(const Loaded& from, const Reference& subject);
  Outcome finish() { return std::exchange(outcome_, {}); }

  // linker.cpp: what the code refers to.
  void checkReference(const Reference& reference);
  void checkMember(const Reference& reference, const Loaded& owner);
  bool checkAccess(const Loaded& named, const Resolved& found);
  void checkExposedTypes(const Resolved& found);
  void checkConversion(const Reference& reference);
  void checkCaught();
  void checkReceiver(const Reference& reference);
  Loaded require(std::string_view name);
  Loaded find(std::string_view name);
  void reportAbsent(std::string_view name);
  bool checkRelease(const Loaded& type);
  void report(Linkage verdict, std::string_view error, std::string cause, std::string_view absent = {});
  void fail(std::string_view error, std::string cause) { report(Linkage::breaks, error, std::move(cause)); }
  void reportGap(const Lineage& lineage);

  // inheritance.cpp: what the class extends and implements.
  void checkSupertypes();
  void checkSupertype(std::string_view name, bool asInterface);
  void checkOverrides();
  void checkImplemented(const Loaded& type, const Reference* lambda);
  void checkSelection(const Loaded& type, const Resolved& method);

  Hierarchy hierarchy_;
  Outcome outcome_;
  Loaded from_;
  Reference subject_;          // what is being checked
  std::vector<Loaded> basis_;  // the classes whose lineages it depends on
};

/// Whether a lambda's own body is what a call of this method runs.
inline bool isBodyOf(const Reference& lambda, const Member& method) {
  return lambda.name == method.name && (lambda.descriptor.empty() || lambda.descriptor == method.descriptor);
}

}  // namespace farsolve::jvm
