#pragma once

#include <functional>
#include <span>

#include "archive/formats/content.hpp"
#include "resolver/model/package.hpp"

// The one table of package formats. Code outside this folder asks a format for a property, never for its name.
namespace farsolve {

/// How the classes of an installed package reach a JVM.
enum class ClassLoading : std::uint8_t {
  none,
  classPath,  ///< its jars in `lib/` are on the class path, and nothing else of it is
  wired,      ///< it is a bundle, with a loader of its own
  unpacked,   ///< its class files and jars count wherever they lie
};

/// Whether the properties of this machine stand in for those that are not defined.
enum class Defaults : std::uint8_t { none, ofHost };

struct PackageFormat {
  std::string_view name;       ///< stored in roots and indexes, so it never changes
  std::string_view extension;  ///< of the archive that a root keeps, with its dot

  /// Whether an archive without a telling extension is one of these. Both are null if no archive announces the format.
  bool (*recognises)(std::string_view bytes) = nullptr;
  Description (*read)(std::string_view bytes, const std::string& file) = nullptr;

  /// The bytes that a root keeps of a package. Null only for a format that this release does not know.
  std::string (*archiveOf)(const Description&) = nullptr;
  /// Gives the files in those bytes, by their paths below the root. It may give more than the package lists.
  void (*unpack)(const Description&, std::string_view archive, const ContentTaker&) = nullptr;
  /// The properties that a root records of a new package, if any.
  TextMap (*recordedProperties)(const Description&) = nullptr;
  /// Gives a package that is described by its record the relations that those properties stand for, if any.
  void (*restoreRelations)(Description&) = nullptr;
  /// Derives a package anew for other properties, if it has format data. False if that leaves it as it was.
  bool (*configure)(Description&, const TextMap& defines, Defaults) = nullptr;

  ClassLoading classes = ClassLoading::unpacked;
  std::string_view programFolder;    ///< the files below it are installed as executable; empty for none
  bool describedByRecord = false;    ///< its archive does not say what it is, so a root's record must
  bool readOnDemand = false;         ///< no index lists it; an OnDemandSource describes it for each request
  bool archiveIsMade = false;        ///< a source has no archive of it, and so no digest; one is written for the root
  bool advertised = false;           ///< it may be known only by an advert without a digest, or consist of links
  bool holdsJars = false;            ///< its classes are in jars inside its archive
  bool followsRequest = false;       ///< the properties of a request also count for one that is installed
  bool usesPlatformModules = false;  ///< a root that has one remembers `--platform`
  bool hasDefinitions = false;       ///< it is a component that a Fractal runtime starts, with files in version folders
};

/// In the order in which archives are tested.
std::span<const PackageFormat> packageFormats();

/// For a name that this release does not know, a format that has no name and can do nothing.
const PackageFormat& formatNamed(std::string_view name);

/// As its format does, if that has anything to configure.
bool configure(Description& package, const TextMap& defines, Defaults defaults = Defaults::ofHost);

/// Completes what a root records of a package.
Description withRecordedRelations(Description recorded);

}  // namespace farsolve
