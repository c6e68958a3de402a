#pragma once

#include <farsolve/verdict.hpp>

#include "archive/context/root_view.hpp"

// `--define` is settled here, before a request is resolved. An index holds each cspec as it is on this machine, and
// those that other properties change are laid on top. An installed one keeps the properties that it came with.
namespace farsolve {

using Defines = decltype(Policy::defines);

/// Those of `--define`, and one for each `--effective`.
Defines definesOf(const Policy& policy);

/// Evaluates the filters of these packages anew.
void applyDefines(ResolveContext& context, const RootView& view, std::span<const PackageId> ids,
                  const Defines& defines);

/// Evaluates the filters of every package anew.
void applyDefines(ResolveContext& context, const RootView& view, const Defines& defines);

/// Tells of the requested packages that stay as they are although the request defines other properties for them.
void warnOfKeptProperties(const ResolveContext& context, const Request& request, Plan& plan);

}  // namespace farsolve
