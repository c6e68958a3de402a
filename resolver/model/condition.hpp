#pragma once

#include <optional>

#include "resolver/model/package.hpp"
#include "resolver/model/range.hpp"

namespace farsolve {

/// What an atom asks of a capability that has its name.
class Condition {
 public:
  /// Throws InputError.
  Condition(bool named, std::string_view range, std::string_view filter);
  explicit Condition(const Atom& atom) : Condition(!atom.name.empty(), atom.range, atom.filter) {}

  /// Without a filter, the range alone judges every capability that is not picky.
  [[nodiscard]] bool hasFilter() const { return filter_.has_value(); }
  [[nodiscard]] const Range& range() const { return range_; }

  [[nodiscard]] bool admits(const Capability& capability, VersionOrder order) const;
  [[nodiscard]] bool admitsVersion(const Capability& capability, VersionOrder order) const;

  /// The part of the filter that is false for the capability, or null.
  [[nodiscard]] const Filter* failedTest(const Capability& capability) const;

  /// A mandatory attribute that is not asked for, or null.
  [[nodiscard]] const std::string* unasked(const Capability& capability) const;

 private:
  bool named_;
  bool ranged_;
  Range range_;
  std::optional<Filter> filter_;
};

/// Whether a name and a range do not decide if the capability matches.
bool isPicky(const Capability& capability);

/// All that a filter sees of a capability.
std::vector<Attribute> visibleAttributes(const Capability& capability);

}  // namespace farsolve
