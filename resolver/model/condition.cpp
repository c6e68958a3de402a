#include "resolver/model/condition.hpp"

#include <algorithm>

namespace farsolve {
namespace {

bool hasAttribute(const Capability& capability, std::string_view name) {
  return std::ranges::find(capability.attributes, name, &Attribute::name) != capability.attributes.end();
}

}  // namespace

Condition::Condition(bool named, std::string_view range, std::string_view filter)
    : named_(named), ranged_(!range.empty()) {
  if (ranged_) range_ = Range::parse(range);
  if (!filter.empty()) filter_ = Filter::parse(filter);
}

bool Condition::admits(const Capability& capability, VersionOrder order) const {
  return admitsVersion(capability, order) && failedTest(capability) == nullptr && unasked(capability) == nullptr;
}

bool Condition::admitsVersion(const Capability& capability, VersionOrder order) const {
  const std::string_view key = versionKey(capability.space);
  if (hasAttribute(capability, key)) return range_.asFilter(key).matches(capability.attributes);
  return range_.admits(order, capability.version);
}

const Filter* Condition::failedTest(const Capability& capability) const {
  if (!filter_) return nullptr;
  const std::vector<Attribute> attributes = visibleAttributes(capability);
  const auto tests = filter_->op == Filter::Op::all ? std::span(filter_->operands) : std::span(&*filter_, 1);
  const auto failed = std::ranges::find_if(tests, [&](const Filter& test) { return !test.matches(attributes); });
  return failed == tests.end() ? nullptr : &*failed;
}

const std::string* Condition::unasked(const Capability& capability) const {
  for (const std::string& name : capability.mandatory) {
    const bool lifted = (named_ && name == capability.space) || (ranged_ && name == versionKey(capability.space));
    if (!lifted && !(filter_ && filter_->mentions(name))) return &name;
  }
  return nullptr;
}

bool isPicky(const Capability& capability) {
  return !capability.mandatory.empty() ||
         (!capability.attributes.empty() && hasAttribute(capability, versionKey(capability.space)));
}

std::vector<Attribute> visibleAttributes(const Capability& capability) {
  std::vector<Attribute> attributes = capability.attributes;
  const auto supply = [&](std::string_view key, const std::string& value, ValueType type) {
    if (!value.empty() && !hasAttribute(capability, key)) attributes.push_back({std::string(key), {value}, type});
  };
  supply(capability.space, capability.name, ValueType::string);
  supply(versionKey(capability.space), capability.version, ValueType::version);
  return attributes;
}

}  // namespace farsolve
