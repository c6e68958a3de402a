#pragma once

#include "adl/classfile/reachability.hpp"
#include "archive/linkage/plan_classes.hpp"

namespace farsolve {

/// The members whose public classes are entry points, each with the members without classes that make it so: those that
/// were asked for, every Fractal component, and the dependencies of one of these that has no classes, as of a project
/// that is not compiled. One that is stands for all its jars.
std::map<PackageId, std::vector<PackageId>> requestedMembers(const Task& task, const Selection& selection);

/// All that may break when `consumers` are used as `requestedMembers` says, and those that are bundles are started. The
/// origins of a finding are members.
std::vector<jvm::ReachedFinding> reachedFindings(const Task& task, const Selection& selection,
                                                 std::span<const PackageId> consumers, PlanClasses& classes,
                                                 PlanLoaders& loaders);

}  // namespace farsolve
