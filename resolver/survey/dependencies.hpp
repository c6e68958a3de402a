#pragma once

#include "resolver/plan/resolve_context.hpp"

// The dependencies among the packages of a root.
namespace farsolve {

struct Dependency {
  PackageId from;
  PackageId to;
  PackageId declarer;  ///< `from`, or one of its variants
  const RequirementRecord* requirement;
};

/// Those among the installed packages, without the platform.
std::vector<Dependency> dependenciesIn(const ResolveContext& context);

/// The root that a plan would leave, in which its projects count as asked for.
ResolveContext rootAfter(const Resolution& plan);

/// The one version that the dependent declares, if it gets another; else nothing.
std::string lostWishOf(const ResolveContext& context, const Dependency& dependency);

/// In the author's terms, such as `needs interface log.Api, provided by log.Plain 1.0`.
std::string linkText(const Catalog& catalog, const Dependency& dependency);

}  // namespace farsolve
