#pragma once

#include <farsolve/error.hpp>
#include <functional>

#include "adl/text/xml.hpp"
#include "resolver/model/package.hpp"

// sbaz's documents about packages. Bad input is an InputError with file, line and cause.
namespace farsolve::sbaz {

inline constexpr std::string_view formatName = "sbaz";

/// A `<package>`. The files of an archive, and the location, are left to the caller.
Description readPackage(const XmlElement& package, const std::string& file);

/// An `<availablePackage>`, or the old `<package>` with a link. The location is the link as it is written.
Description readAdvert(const XmlElement& advert, const std::string& file);

/// Whether a root element is an advert, or a list of them: `availableList`, `packageset` or `latestpackages`.
bool holdsAdverts(const XmlElement& root);

/// A bad advert in a list goes to `skip`, and spoils only itself.
std::vector<Description> readAdverts(const XmlElement& root, const std::string& file,
                                     const std::function<void(const InputError&)>& skip);

/// `<package>...</package>`, with a `<link>` if one is given, which makes it an advert of the old form.
std::string writePackage(const Description& package, std::string_view link = {});

}  // namespace farsolve::sbaz
