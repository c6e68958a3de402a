#pragma once

#include "resolver/plan/task.hpp"

// The requirements that are derived from a jar's stored signatures. Nobody has declared them, so they steer a plan but
// never rule it out: one that cannot be met or satisfied is waived, and the linkage check says what comes of that.
namespace farsolve {

class Solver;
struct Learnt;

bool isImport(const Catalog& catalog, const RequirementRecord& requirement);
bool hasImports(const Catalog& catalog, PackageId id);

/// Whether a plan may leave this requirement of a package unmet.
bool isWaived(const Task& task, const PackageView& package, std::uint32_t index);

/// For a solver that has found no plan: its task with one more import waived, if the proof rests on one. What no longer
/// holds is taken out of `learnt`.
std::optional<Task> withImportWaived(Solver& solver, Learnt& learnt);

}  // namespace farsolve
