#pragma once

#include "archive/workspace/core.hpp"

// From a request to a plan, and from a plan to a changed root.
namespace farsolve {

/// A request under the policy of its project, if it has one, and its context before on-demand sources add to that.
struct Question {
  Request request;
  std::shared_ptr<const ResolveContext> base;
  const SourceSet* sources;
};

Question pose(const WorkspaceCore& core, Request request);

/// Builds the context of a request, lets the on-demand sources add to it, and resolves the request there.
Verdict planIn(const WorkspaceCore& core, const Request& given);

/// Offers ever more of the on-demand packages that a request leads to, on top of `base`, until that `suffices`.
void widen(const WorkspaceCore& core, const SourceSet& sources, const ResolveContext& base, const Request& request,
           const OnDemandSource::Suffices& suffices);

/// Downloads what the plan lacks, makes sure that it still holds, and applies it.
void carryOut(WorkspaceCore& core, Plan plan);

/// Throws InputError for a plan that was made by hand.
const Resolution& resolutionOf(const Plan& plan);

/// Throws RefusalError or EnvironmentError if the verdict is no plan.
Plan planOrThrow(Verdict verdict);

}  // namespace farsolve
