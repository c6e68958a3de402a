#pragma once

#include "archive/linkage/class_index_cache.hpp"
#include "resolver/plan/selection.hpp"

namespace farsolve {

/// What reviewing a selection under its task's policy comes to.
struct ReviewSummary {
  bool hasBreaks = false;
  bool hasHarmfulOrder = false;
  std::vector<std::string> collisions;  ///< a sentence for each pair of jars
  std::vector<std::string> linkage;     ///< a sentence for each breakage, and for what could not be checked
  std::optional<InputError> damage;     ///< the first
};

/// Summaries, kept in memory and in the cache folder under a digest of all that they rest on. A dry run, the real run
/// and every later one with the same plan thus review it once. Only selections of class path jars are kept. Threads may
/// share it.
class ReviewSummaries {
 public:
  explicit ReviewSummaries(const ClassIndexCache& classIndexes) : classIndexes_(classIndexes) {}

  [[nodiscard]] ReviewSummary of(const Task& task, const Selection& selection) const;

  /// Nothing if it would take a review.
  [[nodiscard]] std::optional<ReviewSummary> recall(const Task& task, const Selection& selection) const;

 private:
  [[nodiscard]] std::optional<ReviewSummary> recall(const Task& task, const Selection& selection,
                                                    const std::string& key) const;

  const ClassIndexCache& classIndexes_;
  mutable std::mutex mutex_;
  mutable std::pair<std::string, std::string> latest_;  // a key and its file, for when there is no cache folder
};

/// A sentence for each pair of jars that collide, with the one that goes in front.
std::vector<std::string> collisionWarnings(const Task& task, const Selection& selection,
                                           const ClassIndexCache& classIndexes);

/// "`what` not checked for 2 packages whose archives are not at hand."
std::string notChecked(std::string_view what, std::size_t count);

/// Whether a warning is one that `notChecked` has made.
bool isNotChecked(std::string_view warning);

}  // namespace farsolve
