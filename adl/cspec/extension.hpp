#pragma once

#include "adl/cspec/node.hpp"

namespace farsolve::cspec {

/// Applies the sections of a `<cspecExtension>`: first what it alters, then what it adds.
void extend(Component& component, const Node& extension);

}  // namespace farsolve::cspec
