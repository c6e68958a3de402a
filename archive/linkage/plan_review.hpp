#pragma once

#include "adl/classfile/accepted_breaks.hpp"
#include "archive/linkage/absent_classes.hpp"
#include "archive/linkage/entry_points.hpp"

namespace farsolve {

/// The breaks of one consumer that rest on the same packages and wires.
struct Breakage {
  PackageId consumer = noId;
  PackageId provider = noId;  ///< the one to blame; noId if the consumer needs what nothing has
  Basis basis;
  std::vector<jvm::ReachedFinding> breaks;
  std::set<std::string_view> classes;  ///< all that the breaks depend on
};

/// A break that a jar brings about by standing in front of another.
struct HarmfulOrder {
  PackageId front = noId;
  PackageId behind = noId;
  std::string text;  ///< a whole clause
  Basis basis;
};

/// Finds the breaks that a selection would bring into the root.
class PlanReview {
 public:
  enum class Extent : std::uint8_t {
    reachable,  ///< what the requested packages can come to
    all,
    imports,  ///< all the code of the jars that have imports, by their signatures if they are on a server
    present,  ///< as `reachable`, but also the breaks that the root already has
  };

  /// Throws InputError if the policy's file of accepted breaks cannot be read.
  PlanReview(const Task& task, const Selection& selection, const ClassIndexCache& classIndexes, Extent extent);

  /// Call it once.
  std::vector<Breakage> breakages();

  /// The lines of the file of accepted breaks that `breakages` had no use for.
  [[nodiscard]] std::vector<jvm::AcceptedBreak> staleEntries() const;

  /// A whole clause, with the version in which the member went away if that can be told, and the way to the break.
  std::string describe(const Breakage& breakage);

  std::optional<HarmfulOrder> harmfulOrder(const Breakage& breakage);

  [[nodiscard]] PlanClasses& classes() { return classes_; }
  [[nodiscard]] const AbsentClasses::Evidence& evidence() const { return absentClasses_.evidence(); }

 private:
  [[nodiscard]] std::vector<PackageId> consumers() const;
  std::vector<jvm::ReachedFinding> findingsIn(const Selection& selection, std::span<const PackageId> consumers,
                                              PlanLoaders& loaders);
  bool isAccepted(const LinkFinding& finding);
  bool isOld(PackageId consumer, const LinkFinding& finding, std::span<const PackageId> consumers);
  bool linksWith(const jvm::ReachedFinding& trouble, PackageId replaced, PackageId replacement);
  Breakage breakageOf(PackageId consumer, const jvm::Finding& finding, const Supplier* former);
  std::string history(const Breakage& breakage);

  const Task& task_;
  const Catalog& catalog_;
  const Selection& selection_;
  Extent extent_;
  PlanClasses classes_;
  PlanLoaders loaders_;
  AbsentClasses absentClasses_;
  Selection before_;
  std::optional<std::set<std::pair<std::string, std::string>>> breaksBefore_;  // each a class and a reference
  std::vector<jvm::AcceptedBreak> accepted_;
  std::vector<bool> isUsed_;  // by entry
};

/// The extent that the policy asks for.
PlanReview::Extent extentOf(const Policy& policy);

}  // namespace farsolve
