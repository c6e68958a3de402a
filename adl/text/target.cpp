#include "adl/text/target.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>

#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

utsname hostNames() {
  utsname names{};
  uname(&names);
  return names;
}

}  // namespace

std::string hostSystem() { return lowered(hostNames().sysname); }

std::string hostArchitecture() {
  const std::string machine = hostNames().machine;
  return machine.starts_with('i') && machine.ends_with("86") ? "x86" : machine;
}

void collectKeys(const Filter& filter, std::set<std::string>& keys) {
  if (!filter.key.empty()) keys.insert(filter.key);
  for (const Filter& operand : filter.operands) collectKeys(operand, keys);
}

std::string onlyFor(const Filter& filter, const std::map<std::string, std::string>& properties) {
  std::set<std::string> keys;
  collectKeys(filter, keys);
  std::vector<std::string> facts;
  for (const std::string& key : keys) {
    const auto found = properties.find(key);
    facts.push_back(fmt::format("{} is {}", key, found == properties.end() ? "not defined" : found->second));
  }
  return fmt::format("{}{}, but {} (see --define)", onlyForPrefix, filter.text(), fmt::join(facts, " and "));
}

}  // namespace farsolve
