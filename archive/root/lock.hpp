#pragma once

#include <vector>

#include "archive/io/files.hpp"
#include "archive/io/reporter.hpp"

// The locks are flock(2) locks, so they end with the process. Waiting for one ends in an EnvironmentError after 20 s.
namespace farsolve {

/// The right to change a root. It creates the root, and takes that back unless a state was committed.
class WriteLock {
 public:
  WriteLock(std::string root, const Reporter& reporter);
  WriteLock(const WriteLock&) = delete;
  WriteLock& operator=(const WriteLock&) = delete;
  ~WriteLock();

 private:
  void create(const std::filesystem::path& folder);
  void removeUnusedRoot() const;

  std::string root_;
  std::vector<std::filesystem::path> created_;
  Descriptor file_;
};

/// The writer's lock if it is free and the root can be written; otherwise false.
Descriptor tryWriteLock(const std::string& root);

/// Keeps writers out while the result lives. Creates nothing.
Descriptor readLock(const std::string& root, const Reporter& reporter);

}  // namespace farsolve
