#pragma once

#include <farsolve/verdict.hpp>

#include "resolver/catalog/range_wording.hpp"
#include "resolver/explain/core.hpp"
#include "resolver/explain/near_misses.hpp"

namespace farsolve {

/// Cited clauses on one topic, read as one link of a chain: who says what about whom.
class Link {
 public:
  Link(const Slice& slice, const Core& core, std::span<const sat::ClauseId> clauses);

  [[nodiscard]] const Rule& rule() const { return rule_; }

  /// The rule's type, except that a conflict among the versions of one name is `oneVersion`.
  [[nodiscard]] Rule::Type type() const { return type_; }

  /// For a request.
  [[nodiscard]] const Target& target() const { return slice_->target(rule_.index); }

  /// For a nogood.
  [[nodiscard]] const Nogood& nogood() const { return slice_->learnt().nogoods[rule_.index]; }

  /// The packages that it is about. As everywhere here, a variant is replaced by its owner.
  [[nodiscard]] const std::vector<PackageId>& subjects() const { return subjects_; }

  /// What could meet it, or what it conflicts with.
  [[nodiscard]] const std::vector<PackageId>& objects() const { return objects_; }

  /// What a requirement, a conflict or a request asks for. If its versions differ, those of a few.
  [[nodiscard]] const std::vector<Atom>& alternatives() const { return alternatives_; }

  /// The same in words that are true of all its versions.
  [[nodiscard]] std::string need() const;

  /// " (in place of the 1.0 that it declares)" if the requirement got another version than its POM says; else empty.
  [[nodiscard]] std::string wishNote() const;

  /// Whether its versions differ in what they ask for.
  [[nodiscard]] bool isFolded() const;

  /// "contains Core [1,2)"; for all but a request.
  [[nodiscard]] std::string predicate(bool plural) const;

  /// The same where no subject stands before it, as on a line of a tree. Versions of one name then count as one.
  [[nodiscard]] std::string predicate() const;

  /// "App 1.0 contains Core [1,2)"
  [[nodiscard]] std::string sentence() const;

  /// For a broken `uses` constraint, the chains to its two exporters.
  [[nodiscard]] std::vector<TreeLine> chains() const;

  [[nodiscard]] NearMisses nearMisses() const;
  [[nodiscard]] Where where() const;
  [[nodiscard]] Graph::Style style() const;
  [[nodiscard]] Fact fact() const;

 private:
  [[nodiscard]] const RequirementRecord& requirement() const;
  [[nodiscard]] std::string sourceOrder(bool plural) const;
  void collectObjects(std::span<const sat::ClauseId> clauses);
  void collectAlternatives();

  const Slice* slice_;
  const Task* task_;
  const Core* core_;
  Rule rule_;
  Rule::Type type_;
  NeedsByVersion needs_;
  std::vector<PackageId> subjects_;
  std::vector<PackageId> objects_;
  std::vector<Atom> alternatives_;
  std::vector<const WiringConflict*> conflicts_;
};

}  // namespace farsolve
