#pragma once

#include "adl/text/xml.hpp"
#include "archive/formats/listener.hpp"
#include "resolver/model/package.hpp"

namespace farsolve {

/// Gives the resources of an OSGi R5 index, and of the indexes that it refers to. A resource or
/// a referred index that cannot be read is a warning. Throws InputError.
void readBundleIndex(const XmlElement& xml, const std::string& file, const std::function<void(Description&&)>& take,
                     const Listener& listener);

}  // namespace farsolve
