#pragma once

#include <cstddef>
#include <string>
#include <vector>

// What class files offer and need. Names are written as in Java source, such as `shop.Cart.add(int): void`.
namespace farsolve {

enum class Linkage { links, risk, unknown, breaks };

struct LinkFinding {
  std::string from;       ///< the consumer's class
  std::string reference;  ///< the class or member that it counts on
  std::string error;      ///< what the JVM would throw, such as `NoSuchMethodError`; empty unless it breaks
  std::string cause;

  auto operator<=>(const LinkFinding&) const = default;
};

/// Two jars of one class path that define classes with different bytes.
struct ClassCollision {
  std::string winner;
  std::string shadowed;
  std::vector<std::string> classes;
};

struct LinkReport {
  std::vector<LinkFinding> breaks;
  std::vector<LinkFinding> risks;
  std::vector<LinkFinding> unknown;
  std::vector<ClassCollision> collisions;

  [[nodiscard]] Linkage verdict() const {
    if (!breaks.empty()) return Linkage::breaks;
    if (!unknown.empty()) return Linkage::unknown;
    return risks.empty() ? Linkage::links : Linkage::risk;
  }
};

struct ClassApi {
  std::string name;
  std::string declaration;
  std::string serialVersionUid;      ///< empty if none is declared
  std::vector<std::string> members;  ///< public and protected
};

struct ClassUse {
  std::string name;
  bool implemented = false;  ///< extended or implemented, rather than only called
  std::vector<std::string> members;
};

struct JavaPackageApi {
  std::string name;
  std::vector<ClassApi> classes;
  std::vector<ClassUse> uses;        ///< of other Java packages
  std::vector<std::string> exposes;  ///< the types of other Java packages in its API, apart from `java.*`
};

struct ApiSummary {
  std::size_t classes = 0;
  std::size_t references = 0;
  bool stored = false;               ///< read from current stored signatures
  std::vector<std::string> unknown;  ///< classes in a newer format than farsolve reads
};

struct ApiDescription {
  ApiSummary summary;
  std::vector<JavaPackageApi> packages;
};

enum class Bump { none, patch, minor, major };

struct ApiChange {
  std::string subject;
  std::string change;
  Bump bump = Bump::none;
  bool breaksCallers = false;
  bool breaksImplementers = false;
};

struct ApiDiff {
  Bump bump = Bump::none;
  std::vector<ApiChange> changes;
  std::vector<std::string> unknown;  ///< what could not be compared
};

}  // namespace farsolve
