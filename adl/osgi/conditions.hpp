#pragma once

#include "adl/osgi/resource.hpp"
#include "resolver/model/package.hpp"

// The clauses of a bundle or a unit of p2 that count only for some target platforms or `effective` times. A package
// keeps them as its format data, with the properties that it was last configured for.
namespace farsolve::osgi {

/// A clause with this directive counts only where its filter holds for the properties.
inline constexpr const char* conditionDirective = "x-condition";

/// With a time behind it, the key of a property that makes the clauses of that time count. Its value lists the
/// namespaces whose requirements are skipped, and is `-` for none.
inline constexpr std::string_view effectivePrefix = "effective:";

/// This machine's `osgi.os`, `osgi.ws`, `osgi.arch` and `osgi.nl`, under `defines`. An empty value undefines.
TextMap withTargetDefaults(const TextMap& defines);

bool isConditional(const Clause& clause);

bool hasConditions(std::string_view format, std::string_view formatData);

/// Gives a package further such clauses, and configures it for this machine.
void addConditionals(Description& package, const Resource& clauses);

/// Derives the relations and the defect for just these properties. False if that leaves the package as it was.
bool configure(Description& package, const TextMap& properties);

/// The properties that the package was last configured with, as far as its clauses depend on them.
TextMap propertiesOf(const Description& package);

}  // namespace farsolve::osgi
