#pragma once

#include <functional>

#include "archive/linkage/jdk_classes.hpp"

namespace farsolve {

/// Harvests by the digest of their archive, kept in memory and in the cache folder. Safe to use from several threads.
class Harvests {
 public:
  /// With an empty `cache`, nothing is written.
  explicit Harvests(std::filesystem::path cache) : cache_(std::move(cache)) {}

  /// `read` gives the bytes of `file`, if they are needed. Throws InputError, also if they have another digest.
  const jvm::Harvest& of(std::string_view digest, const std::string& file,
                         const std::function<std::string()>& read) const;

  [[nodiscard]] const JdkClasses& jdk() const;

 private:
  std::filesystem::path cache_;
  Lazy<std::unique_ptr<JdkClasses>> jdk_;
  mutable std::once_flag pruned_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, Lazy<jvm::Harvest>, std::less<>> known_;
};

}  // namespace farsolve
