#pragma once

#include "archive/root/lock_file.hpp"
#include "archive/workspace/planning.hpp"

// A project's plan under the lock file beside it.
namespace farsolve {

/// Throws InputError unless the spec is a project of any kind.
void requireProject(const WorkspaceCore& core, const std::string& project);

std::filesystem::path lockFileOf(const std::string& project);

/// Nothing if there is no such file. Throws InputError.
std::optional<LockFile> readLockOf(const std::string& project);

/// A request that installs a project into an empty root, and its verdict. It neither explains nor warns of linkage.
struct LockedAnswer {
  Request request;
  Verdict verdict;
};

/// Keeps as many of the locked packages as the project allows.
LockedAnswer resolveLocked(const WorkspaceCore& core, const std::string& project, const Policy& policy,
                           const std::optional<LockFile>& lock);

/// The plan under the project's lock file. Throws RefusalError or EnvironmentError if there is none.
Plan lockedPlan(const WorkspaceCore& core, const std::string& project, const Policy& policy);

}  // namespace farsolve
