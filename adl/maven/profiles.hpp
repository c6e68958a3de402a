#pragma once

#include "adl/maven/pom.hpp"
#include "adl/text/xml.hpp"

namespace farsolve::maven {

/// The profiles whose conditions hold on this host with no property set; if there are none, those active by default.
std::vector<const XmlElement*> activeProfiles(const XmlElement& project, const Host& host);

}  // namespace farsolve::maven
