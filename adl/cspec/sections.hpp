#pragma once

#include "adl/cspec/node.hpp"

// The elements that a cspec and an extension have in common.
namespace farsolve::cspec {

Dependency readDependency(const Node& node);

/// A `<public>` or `<private>` with a name, followed by its products.
std::vector<Member> readMember(const Node& node);

/// Adds a child of the root element, such as `<dependencies>` or `<artifacts>`.
void addSection(Component& component, const Node& section, const Node& root);

}  // namespace farsolve::cspec
