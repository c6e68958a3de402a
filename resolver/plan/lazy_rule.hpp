#pragma once

#include <span>
#include <string>
#include <vector>

#include "resolver/wiring/wire_ref.hpp"

// Rules that are too many to state up front. The solver proposes a selection, each rule checks it, and whatever the
// selection breaks joins the formula as a nogood.
namespace farsolve {

class Selection;
class Slice;
struct Task;

/// Packages that cannot all be in one plan, found by checking a selection.
struct Nogood {
  enum class Kind : std::uint8_t {
    collision,       ///< two packages ship different bytes at one path
    cycle,           ///< packages contain or extend each other
    obstacle,        ///< a file in the root is in the way
    classCollision,  ///< two jars on the class path define one class
    linkage,         ///< a class would not link
    unsatisfied,     ///< the second package does not satisfy an import of the first; see imports.hpp
  };

  std::vector<PackageId> packages;
  Kind kind = Kind::collision;
  std::string text;               ///< a whole clause, such as "A 1.0 and B 1.0 both ship x.txt, with different bytes"
  std::string advice;             ///< what the user could do about it, if anything
  std::vector<WireRef> wires;     ///< it holds only while these wires do
  std::vector<PackageId> unless;  ///< and none of these is in the plan
};

class LazyRule {
 public:
  virtual ~LazyRule() = default;

  /// Nogoods that the selection breaks, and that no acceptable one does.
  [[nodiscard]] virtual std::vector<Nogood> violations(const Slice& slice, const Selection& selection) const = 0;

  /// What keeps a removal from being made, although no requirement stands against it.
  [[nodiscard]] virtual std::vector<Nogood> objections(const Task& /*task*/, const Selection& /*selection*/) const {
    return {};
  }

  /// Whether it can judge only a selection whose bundles are wired without a conflict.
  [[nodiscard]] virtual bool needsWiring() const { return false; }

  /// What a user should know of a selection that it accepts. `linkage` says whether classes are to be checked.
  [[nodiscard]] virtual std::vector<std::string> warnings(const Task& /*task*/, const Selection& /*selection*/,
                                                          bool /*linkage*/) const {
    return {};
  }
};

/// What checking selections has taught the solver during one request.
struct Learnt {
  std::vector<Nogood> nogoods;
  std::vector<WiringConflict> wiringConflicts;
  IdMap lastMembers;  ///< of the selection that was checked last
};

/// The violations of the first rule that has any: file collisions, cycles, then each of `rules`. `isWired` says whether
/// the selection's wiring is free of conflicts.
std::vector<Nogood> firstViolations(const Slice& slice, const Selection& selection,
                                    std::span<const std::shared_ptr<const LazyRule>> rules, bool isWired);

}  // namespace farsolve
