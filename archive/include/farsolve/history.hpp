#pragma once

#include <cstdint>
#include <farsolve/workspace.hpp>

// The past of a root, and ways to put it into a known state.
namespace farsolve {

struct Transaction {
  std::uint64_t id = 0;   ///< from 1
  std::int64_t time = 0;  ///< seconds since 1970
  std::string command;
  std::vector<Step> steps;
  std::vector<std::string> checkpoints;  ///< the names of the state that it led to
};

/// Oldest first.
std::vector<Transaction> history(const WorkspaceOptions& options);

/// Names the present state, and returns the transaction that led to it. A name that is taken moves.
std::uint64_t setCheckpoint(const WorkspaceOptions& options, const std::string& name);
void deleteCheckpoint(const WorkspaceOptions& options, const std::string& name);

/// Returns, in a new transaction, to the state after the transaction or checkpoint `target`; if that is empty, to the
/// one before the last. It needs no source.
void rollback(const WorkspaceOptions& options, const std::string& target, const Review& review);

struct Cleaning {
  std::size_t archives = 0;
  std::uint64_t bytes = 0;
};

struct CleanOptions {
  bool checkpoints = false;  ///< also frees what only checkpoints hold, and deletes those that need it
  bool downloads = false;    ///< also empties the cache of downloads
  bool dryRun = false;
};

/// Frees the archives that only old states hold.
Cleaning clean(const WorkspaceOptions& options, const CleanOptions& how = {});

/// The text of the root's lock file, with relative paths as from the working folder. Throws InputError if there is no
/// such root.
std::string lockText(const WorkspaceOptions& options);

/// Writes that file, with relative paths as from its own folder.
void writeLockFile(const WorkspaceOptions& options, const std::filesystem::path& file);

/// Makes the root what a lock file says, mending what is damaged. Archives come from the root, else from
/// `options.sources`, else from the sources that the file names. They are fetched after the review.
void restore(const WorkspaceOptions& options, const std::filesystem::path& lockFile, const Review& review);

/// Takes over the packages that sbaz has installed in the root, and its universe. No file is changed.
void adopt(const WorkspaceOptions& options, const Review& review);

}  // namespace farsolve
