#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "resolver/model/attribute.hpp"
#include "resolver/model/spaces.hpp"
#include "resolver/model/version.hpp"

namespace farsolve {

enum class Offering : std::uint8_t {
  plain,
  everyVersion,  ///< meets any range
  standIn,       ///< counts only while nothing offers the name plainly
  hidden,        ///< meets nothing; known only so that an explanation can point at it
};

struct Capability {
  std::string space;
  std::string name;
  std::string version;
  Offering offering = Offering::plain;
  std::string uses;  ///< Java packages, comma-separated, that its users must get from where its owner does
  /// What a filter sees besides the name and the version. One that has the key of either takes its place.
  std::vector<Attribute> attributes;
  std::vector<std::string> mandatory;  ///< the attributes that an atom must mention to match it

  bool operator==(const Capability&) const = default;
};

struct Atom {
  std::string space;
  std::string name;    ///< empty for any name in the space
  std::string range;   ///< as its author wrote it, in the syntax of Range
  std::string filter;  ///< a further condition, in the syntax of Filter

  bool operator==(const Atom&) const = default;
};

enum class Kind : std::uint8_t { containment, inheritance, loose, plain, conflict, replacement };

/// Whether a requirement of this kind keeps its matches out of a plan rather than pulling one in.
constexpr bool repels(Kind kind) { return kind == Kind::conflict || kind == Kind::replacement; }

/// Whether this is containment or inheritance.
constexpr bool isStrong(Kind kind) { return kind == Kind::containment || kind == Kind::inheritance; }

/// What a requirement's provider adds to the Java packages that its owner sees.
enum class Visibility : std::uint8_t {
  none,
  package,   ///< the one package that is imported
  exports,   ///< all that the provider exports
  reexport,  ///< the same, and passed on to whoever requires the owner
  host,      ///< the owner is a fragment, and becomes part of the provider
};

struct Requirement {
  std::vector<Atom> alternatives;  ///< any one will do; none at all cannot be met
  Kind kind = Kind::plain;
  bool optional = false;
  bool shapesOwner = false;  ///< the owner's other relations were derived from the packages that this names
  std::string file;          ///< empty for the package's own descriptor
  std::uint32_t line = 0;
  Visibility visibility = Visibility::none;
  bool greedy = false;  ///< it is optional, but met wherever it can be, as if by `--with-optional`

  bool operator==(const Requirement&) const = default;
};

struct Relations {
  std::vector<Capability> capabilities;
  std::vector<Requirement> requirements;

  bool operator==(const Relations&) const = default;
};

struct PackagedFile {
  std::string path;  ///< below the root
  std::string digest;

  bool operator==(const PackagedFile&) const = default;
};

using TextMap = std::map<std::string, std::string>;

/// The format of a package that stands for a project file. A plan meets its requirements, and marks their providers as
/// asked for, but leaves the package itself out.
inline constexpr std::string_view projectFormat = "project";

/// The key in `about` of what a plan that installs the package must say, as the rest of a sentence about it.
inline constexpr std::string_view caveatKey = "caveat";

/// A package of any format, as a reader describes it.
struct Description {
  std::string name;
  std::string version;
  std::string format;
  VersionOrder order = VersionOrder::maven;
  bool exclusive = false;  ///< cannot stand beside another version of its name
  bool singleton = false;  ///< cannot stand beside another singleton of its name
  bool wired = false;      ///< each requirement is tied to one provider, under `uses` constraints
  bool platform = false;   ///< what the runtime provides: always there, and never in a plan
  bool truncated = false;  ///< it has more variants than the limit, and only the first are given
  Relations relations;
  /// Further relations that depend on which versions of other packages are there. One variant must hold.
  std::vector<Relations> variants;
  std::vector<PackagedFile> files;

  std::uint16_t source = 0;        ///< the position of its source
  std::string location;            ///< the file that it was read from
  std::string descriptor;          ///< the entry of that file that describes it, if the file is an archive
  std::string digest;              ///< of that file, if the file holds this package alone
  std::string formatData;          ///< whatever its reader needs to derive the relations again
  std::string defect;              ///< why it can never be installed, though it could be read
  std::uint32_t size = 0;          ///< of that file in bytes, if an index promises one
  std::uint32_t unpackedSize = 0;  ///< of `files` together, if it is known
  TextMap about;                   ///< for people to read: `description`, `project`, `contact`, ...
  TextMap properties;              ///< what its format needs to fetch and place it; a root records them
  std::string writtenVersion;      ///< what its author calls the version, where `version` is only a rank
  bool shadowed = false;           ///< an earlier source has its name, in a segment below the one that it goes into
};

}  // namespace farsolve
