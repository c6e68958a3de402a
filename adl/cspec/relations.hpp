#pragma once

#include "adl/cspec/component.hpp"
#include "adl/cspec/filters.hpp"
#include "resolver/model/package.hpp"

namespace farsolve::cspec {

/// What the component offers and needs under these properties, in the namespaces that bundles use.
Relations relationsOf(const Component& component, const Properties& properties);

/// Why its own filter rules the component out; empty if it does not.
std::string defectOf(const Component& component, const Properties& properties);

/// The properties that either of the above could look at.
std::set<std::string> keysOf(const Component& component);

}  // namespace farsolve::cspec
