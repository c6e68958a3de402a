#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "resolver/model/filter.hpp"
#include "resolver/model/version.hpp"

// What a cspec says about dependencies and exports. How it is built is left out. A default Filter always holds.
namespace farsolve::cspec {

inline constexpr const char* bundleType = "osgi.bundle";
inline constexpr const char* featureType = "eclipse.feature";

struct Property {
  std::string value;
  bool mandatory = false;
};

/// What an export inherits from the elements around it, unless it says otherwise.
struct Traits {
  std::string version;
  std::map<std::string, Property> properties;

  [[nodiscard]] Traits over(const Traits& inherited) const {
    Traits merged{version.empty() ? inherited.version : version, properties};
    merged.properties.insert(inherited.properties.begin(), inherited.properties.end());
    return merged;
  }
};

struct Origin {
  std::string file;  ///< the name of the extension; empty for the cspec itself
  std::uint32_t line = 0;
};

struct Export {
  std::string name;
  Traits traits;
  bool imported = false;
  Origin origin;
};

/// An artifact, group, action or product: Buckminster's "attribute".
struct Member {
  Export self;
  bool isPublic = false;
  Filter filter;
  std::vector<Export> defines;
  std::string action;  ///< the one that it is a product of
};

struct Import {
  std::string name;
  std::string range;
  Filter constraint;  ///< on the properties of the export
  bool optional = false;
  Origin origin;
};

struct Dependency {
  std::string name;  ///< empty if any component may supply the imports
  std::string type;
  std::string range;
  VersionOrder order = VersionOrder::osgi;
  Filter filter;
  bool optional = false;
  std::vector<Import> imports;
  Origin origin;
};

struct Component {
  std::string name;
  std::string type;
  std::string version;
  VersionOrder order = VersionOrder::osgi;
  Filter filter;
  std::vector<Dependency> dependencies;
  std::vector<Member> members;
  std::vector<std::string> generated;  ///< the components that its own build makes
  bool isGenerated = false;            ///< it has no cspec, and more attributes than `members` lists
};

}  // namespace farsolve::cspec
