#include "adl/cudf/writer.hpp"

#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

void addItem(std::string& list, std::string_view separator, std::string_view item) {
  list.append(list.empty() ? "" : separator).append(item);
}

std::string atomText(const std::string& name, const std::string& range) {
  return range.empty() ? name : name + (isDigit(range.front()) ? " = " : " ") + range;
}

std::string clauseText(const Requirement& requirement) {
  std::string clause;
  for (const Atom& atom : requirement.alternatives) addItem(clause, " | ", atomText(atom.name, atom.range));
  return clause.empty() ? "false!" : clause;
}

std::string fieldText(const std::string& key, const std::string& value) {
  return value.empty() ? "" : key + ": " + value + "\n";
}

}  // namespace

std::string writeCudf(const Description& package) {
  std::string depends;
  std::string recommends;
  std::string conflicts;
  std::string provides;
  for (const Requirement& requirement : package.relations.requirements) {
    std::string& list = repels(requirement.kind) ? conflicts : requirement.optional ? recommends : depends;
    addItem(list, ", ", clauseText(requirement));
  }
  for (const Capability& capability : package.relations.capabilities) {
    const bool isOwn = capability.name == package.name && capability.version == package.version;
    if (!isOwn) addItem(provides, ", ", atomText(capability.name, capability.version));
  }
  const std::string preamble = recommends.empty() ? "" : "preamble: \nproperty: recommends: vpkgformula = [true!]\n\n";
  return preamble + fieldText("package", package.name) + fieldText("version", package.version) +
         fieldText("depends", depends) + fieldText("conflicts", conflicts) + fieldText("provides", provides) +
         fieldText("recommends", recommends);
}

}  // namespace farsolve
