#pragma once

#include <farsolve/error.hpp>
#include <functional>

#include "adl/text/xml.hpp"
#include "resolver/model/package.hpp"

// sbaz's documents about packages. Bad input is an InputError with file, line and cause.
namespace farsolve::sbaz {

inline constexpr std::string_view formatName = "sbaz";

/// A package that lists its files by URL has a property with this and the path, whose value is the link as written.
inline constexpr std::string_view linkPrefix = "link:";

/// A package without dependencies. Throws an InputError that has no place yet.
Description newPackage(const std::string& name, const std::string& version);

/// A dependency or conflict on a name, which with a colon is that of a Maven artifact.
Requirement relationTo(const std::string& name, const std::string& range, Kind kind);

/// Where a file of a package goes below the root; empty for one of `meta/`. Throws an InputError without a place.
std::string installedPath(std::string_view path);

/// A `<package>`. Its location is its `<link>` as written, if it has one.
Description readPackage(const XmlElement& package, const std::string& file);

/// Whether a root element is a package, an advert, or a list of adverts.
bool holdsPackages(const XmlElement& root);

/// A bad advert in a list goes to `skip`, and spoils only itself.
std::vector<Description> readPackages(const XmlElement& root, const std::string& file,
                                      const std::function<void(const InputError&)>& skip);

/// An `<installedlist>` or one `<installedpackage>`, in any of their forms. The files have no digests.
std::vector<Description> readInstalled(const XmlElement& root, const std::string& file);

enum class Links : std::uint8_t { omitted, listed };

/// `<package>...</package>`; with a `link`, that is an advert of the old form.
std::string writePackage(const Description& package, Links links, std::string_view link = {});

}  // namespace farsolve::sbaz
