#pragma once

#include <farsolve/report.hpp>

#include "resolver/plan/situation.hpp"

// Questions that need no solving. A spec that matches nothing in scope is a RefusalError, with a likely spelling.
namespace farsolve {

/// The packages that a spec stands for, in listing order.
std::vector<PackageId> findPackages(const Situation& situation, const std::string& spec, Scope scope);

std::vector<PackageId> listPackages(const Situation& situation, Scope scope);

/// Packages whose name, description, or the name of something they provide, holds the text in any letter case.
std::vector<PackageId> searchPackages(const Situation& situation, std::string_view text);

/// Every package that could meet a requirement, optional ones included, of the packages that the spec stands for.
std::vector<PackageId> dependenciesOf(const Situation& situation, const std::string& spec, Scope scope);
std::vector<PackageId> dependentsOf(const Situation& situation, const std::string& spec, Scope scope);

/// `signature` is `SIGNATURE[@RANGE]`. Best first; having none is no error.
std::vector<PackageId> providersOf(const Situation& situation, const std::string& signature, Scope scope);

std::vector<PackageSummary> summarise(const Situation& situation, std::span<const PackageId> packages);
PackageDetails detail(const Situation& situation, PackageId package);

/// A bundle's wires: as the root has them, or as installing it would. None if it cannot be installed.
std::vector<Wire> wiresOf(const Situation& situation, PackageId package);

/// The chains from asked-for packages to an installed one.
Justification justify(const Situation& situation, const std::string& spec);

/// The root as it is, or as `plan` would leave it.
Graph drawRoot(const Situation& situation, const Resolution* plan = nullptr);

/// One sentence for each requirement that the root leaves unmet, and for each conflict in it.
std::vector<std::string> rootFaults(const Situation& situation);

}  // namespace farsolve
