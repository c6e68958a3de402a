#include "adl/osgi/lift.hpp"

#include <algorithm>
#include <optional>

#include "adl/osgi/spaces.hpp"

namespace farsolve::osgi {
namespace {

using Op = Filter::Op;
using Tests = std::vector<const Filter*>;  // all of which must hold

void flatten(const Filter& filter, Tests& tests) {
  if (filter.op == Op::all || (filter.op == Op::any && filter.operands.size() == 1)) {
    for (const Filter& operand : filter.operands) flatten(operand, tests);
  } else {
    tests.push_back(&filter);
  }
}

/// Whether every way to make the filter true gives a name.
bool givesName(const Filter& filter, const std::string& space) {
  const auto gives = [&](const Filter& operand) { return givesName(operand, space); };
  if (filter.op == Op::all) return std::ranges::any_of(filter.operands, gives);
  if (filter.op == Op::any) return std::ranges::all_of(filter.operands, gives);
  return filter.op == Op::equal && filter.key == space && !filter.value.empty();
}

struct Bound {
  const Filter* test;
  std::string version;
  bool closed;
};

/// The first test that is `(key closed version)` or `(!(key open version))`.
std::optional<Bound> findBound(const Tests& tests, std::string_view key, Op closed, std::optional<Op> open) {
  for (const Filter* test : tests) {
    const bool isNegated = test->op == Op::negation;
    const Filter& inner = isNegated ? test->operands.front() : *test;
    if (inner.key == key && inner.op == (isNegated ? open : closed) && isOsgiVersion(inner.value)) {
      return Bound{test, inner.value, !isNegated};
    }
  }
  return std::nullopt;
}

std::string takeRange(Tests& tests, const std::string& space) {
  const std::string_view key = versionKey(space);
  if (const auto exact = findBound(tests, key, Op::equal, std::nullopt)) {
    std::erase(tests, exact->test);
    return exact->version;
  }
  const auto low = findBound(tests, key, Op::atLeast, Op::atMost);
  const auto high = findBound(tests, key, Op::atMost, Op::atLeast);
  // A negation holds for a capability without a version, which no range does.
  if (!(low && low->closed) && !(high && high->closed) && !isVersionedSpace(space)) return "";
  if (low && high) {
    const int order = compareVersions(VersionOrder::osgi, low->version, high->version);
    if (order > 0 || (order == 0 && !(low->closed && high->closed))) return "";
  }
  std::erase_if(tests, [&](const Filter* test) { return (low && test == low->test) || (high && test == high->test); });
  if (low && high) return (low->closed ? "[" : "(") + low->version + "," + high->version + (high->closed ? "]" : ")");
  if (low) return (low->closed ? ">=" : ">") + low->version;
  return high ? (high->closed ? "<=" : "<") + high->version : "";
}

Atom atomOf(const std::string& space, std::string name, Tests tests) {
  Atom atom{space, std::move(name), takeRange(tests, space)};
  for (const Filter* test : tests) atom.filter += test->text();
  if (tests.size() > 1) atom.filter = "(&" + atom.filter + ")";
  return atom;
}

void lift(const std::string& space, const Filter& filter, Tests tests, std::vector<Atom>& atoms) {
  flatten(filter, tests);
  const auto findNaming = [&](Op op) {
    return std::ranges::find_if(tests, [&](const Filter* test) { return test->op == op && givesName(*test, space); });
  };
  auto naming = findNaming(Op::equal);
  if (naming == tests.end()) naming = findNaming(Op::any);
  if (naming == tests.end()) return atoms.push_back(atomOf(space, "", std::move(tests)));
  const Filter& test = **naming;
  tests.erase(naming);
  if (test.op == Op::equal) return atoms.push_back(atomOf(space, test.value, std::move(tests)));
  for (const Filter& branch : test.operands) lift(space, branch, tests, atoms);
}

}  // namespace

std::vector<Atom> liftAtoms(const std::string& space, const Filter& filter) {
  std::vector<Atom> atoms;
  lift(space, filter, {}, atoms);
  return atoms;
}

}  // namespace farsolve::osgi
