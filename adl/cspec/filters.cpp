#include "adl/cspec/filters.hpp"

#include <utility>

#include "resolver/model/text.hpp"

namespace farsolve::cspec {
namespace {

using Op = Filter::Op;

Filter constant(bool holds) { return {holds ? Op::all : Op::any}; }

}  // namespace

Properties withHostDefaults(const Properties& defines) {
  Properties properties = defines;
  properties.insert({{"target.os", hostSystem()}, {"target.arch", hostArchitecture()}});
  std::erase_if(properties, [](const auto& property) { return property.second.empty(); });
  return properties;
}

Filter simplified(Filter filter) {
  const bool isJoin = filter.op == Op::all || filter.op == Op::any;
  for (Filter& written : std::exchange(filter.operands, {})) {
    Filter operand = simplified(std::move(written));
    if (isJoin && operand.op == filter.op) {
      std::ranges::move(operand.operands, std::back_inserter(filter.operands));
    } else if (alwaysHolds(operand) || neverHolds(operand)) {
      return isJoin ? operand : constant(neverHolds(operand));
    } else {
      filter.operands.push_back(std::move(operand));
    }
  }
  if (isJoin && filter.operands.size() == 1) return std::move(filter.operands.front());
  return filter;
}

Filter remainderOf(Filter filter, const Properties& properties) {
  if (properties.contains(filter.key) || filter.key.starts_with("target.") || filter.key == optionalKey) {
    return constant(filter.matches(properties));
  }
  for (Filter& operand : filter.operands) operand = remainderOf(std::move(operand), properties);
  return simplified(std::move(filter));
}

}  // namespace farsolve::cspec
