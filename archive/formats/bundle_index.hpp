#pragma once

#include "archive/formats/listener.hpp"
#include "resolver/model/package.hpp"

namespace farsolve {

/// Gives the resources of an OSGi R5 index, whose text is `xml`, and of the indexes that it refers to. A resource or
/// a referred index that cannot be read is a warning. Throws InputError.
void readBundleIndex(std::string xml, const std::string& file, const std::function<void(Description&&)>& take,
                     const Listener& listener);

/// Whether a location is a URL rather than a path.
bool isRemote(std::string_view location);

}  // namespace farsolve
