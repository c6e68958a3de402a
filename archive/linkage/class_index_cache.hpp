#pragma once

#include <chrono>
#include <functional>

#include "archive/io/memo.hpp"
#include "archive/linkage/jdk_classes.hpp"
#include "archive/net/fetcher.hpp"

namespace farsolve {

/// Hashes of the names of class files, sorted.
using ClassNames = std::vector<std::uint64_t>;

/// Class indexes by the digest of their archive, kept in memory and in the cache folder. Threads may share it.
class ClassIndexCache {
 public:
  /// With an empty `cache`, nothing is written. `fetcher` outlives it.
  ClassIndexCache(std::filesystem::path cache, const Fetcher& fetcher) : cache_(std::move(cache)), fetcher_(fetcher) {}

  /// `read` gives the bytes of `file`, if they are needed. Throws InputError, also if they have another digest.
  const jvm::ClassIndex& of(std::string_view digest, const std::string& file,
                            const std::function<std::string()>& read) const;

  using JarTaker = std::function<void(const std::string& file, std::string_view bytes)>;

  /// The classes of all the jars that `list` gives. Of two with one name, the first counts.
  const jvm::ClassIndex& ofJars(const std::string& identity, const std::function<void(const JarTaker&)>& list) const;

  /// From the URLs of two files of signatures, which are named by their digests.
  const jvm::ClassIndex& ofSignatures(const std::string& exports, const std::string& imports) const;

  const jvm::ClassIndex& inMemory(const std::string& identity, const std::function<jvm::ClassIndex()>& read) const {
    return joined_.get(identity, read);
  }

  const ClassNames& namesOf(const std::string& identity, const std::function<ClassNames()>& read) const {
    return names_.get(identity, read);
  }

  [[nodiscard]] const JdkClasses& jdk() const;

  /// When it was made. What it remembers of a file that has changed since may be out of date.
  [[nodiscard]] std::chrono::system_clock::time_point start() const { return start_; }

  /// A file beside the class indexes, which is kept as long as they are. Its reader must look for damage.
  [[nodiscard]] std::optional<std::string> load(const std::string& name) const;
  void store(const std::string& name, const std::function<std::string()>& bytes) const;

 private:
  std::filesystem::path cache_;
  const Fetcher& fetcher_;
  std::chrono::system_clock::time_point start_ = std::chrono::system_clock::now();
  Lazy<std::unique_ptr<JdkClasses>> jdk_;
  mutable std::once_flag pruned_;
  Memo<std::string, jvm::ClassIndex> known_;
  Memo<std::string, jvm::ClassIndex> joined_;
  Memo<std::string, ClassNames> names_;
};

}  // namespace farsolve
