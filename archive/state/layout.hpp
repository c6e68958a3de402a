#pragma once

// Where farsolve keeps its own files, as paths below the root.
namespace farsolve::layout {

inline constexpr const char* home = ".farsolve";
inline constexpr const char* state = ".farsolve/state";
inline constexpr const char* lock = ".farsolve/lock";
inline constexpr const char* archives = ".farsolve/archives/";
inline constexpr const char* saved = ".farsolve/saved/";
inline constexpr const char* history = ".farsolve/history/";
inline constexpr const char* checkpoints = ".farsolve/checkpoints";
inline constexpr const char* launch = ".farsolve/launch/";
inline constexpr const char* platforms = ".farsolve/platforms/";
inline constexpr const char* serial = ".farsolve/serial-";  ///< and a hash of the signed source

/// Exists only while a transaction is under way, or after one was cut short.
inline constexpr const char* staging = ".farsolve/transaction/";
inline constexpr const char* journal = ".farsolve/transaction/journal";
inline constexpr const char* journalDraft = ".farsolve/transaction/journal.part";
inline constexpr const char* nextState = ".farsolve/transaction/state";
inline constexpr const char* nextEntry = ".farsolve/transaction/history";
inline constexpr const char* arriving = ".farsolve/transaction/new/";
inline constexpr const char* leaving = ".farsolve/transaction/old/";
inline constexpr const char* changed = ".farsolve/transaction/changed/";
inline constexpr const char* mounts = ".farsolve/transaction/mounts";
inline constexpr const char* stagingElsewhere = ".farsolve-transaction/";  ///< at the top of each other mount

}  // namespace farsolve::layout
