#include "adl/bnd/run_file.hpp"

#include <fmt/format.h>

#include <charconv>

#include "adl/osgi/description.hpp"
#include "adl/osgi/header_filters.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/placed.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::bnd {
namespace {

using Keys = std::initializer_list<std::string_view>;

/// Whether a key is one of these, or one that bnd merges with one of them.
bool isAmong(std::string_view key, Keys keys) { return contains(keys, takeUntil(key, '.')); }

bool isUnderstood(std::string_view key) {
  return isAmong(key, {"-runrequires", "-runblacklist", "-runsystempackages", "-runsystemcapabilities",
                       "-runprovidedcapabilities", "-standalone"}) ||
         contains(Keys{"-runfw", "-runee", "-resolve", "-resolve.effective", "-resolve.preferences"}, key);
}

/// Those that say how to launch, test, build or report.
bool leavesResolvingAlone(std::string_view key) {
  while (key.ends_with('+')) key.remove_suffix(1);
  return isAmong(key, {"-runbundles",
                       "-runproperties",
                       "-runvm",
                       "-runprogramargs",
                       "-runtrace",
                       "-runkeep",
                       "-runstorage",
                       "-runenv",
                       "-runjdb",
                       "-runtimeout",
                       "-runname",
                       "-runstartlevel",
                       "-runbuilds",
                       "-runframework",
                       "-runnoreferences",
                       "-runremote",
                       "-runoptions",
                       "-runorder",
                       "-tester",
                       "-testcontinuous",
                       "-testpath",
                       "-export",
                       "-exporttype",
                       "-executable",
                       "-launcher",
                       "-buildpath",
                       "-sub",
                       "-fixupmessages",
                       "-resolvedebug",
                       "-includeresource",
                       "-runframeworkrestart"});
}

void warnOfOthers(const Instructions& instructions, const Environment& environment) {
  for (const auto& [key, property] : instructions.all()) {
    if (key.starts_with('-') && !isUnderstood(key) && !leavesResolvingAlone(key)) {
      environment.warn(fmt::format("{}:{}: {} is not understood, so bnd may resolve this file differently",
                                   property.file, property.line, key));
    }
  }
}

osgi::Clause versionOf(const osgi::Clause& parameters) {
  const std::string_view version = parameters.value("version");
  if (version.empty() || isAnyVersion(version)) return {};
  return {.attributes = {{"version", {std::string(version)}}}};
}

std::string identityFilter(std::string_view name, const osgi::Clause& parameters) {
  return osgi::wiringFilter(identitySpace, std::string(name), versionOf(parameters)).text();
}

/// An entry in the generic syntax, with bnd's two aliases spelt out.
osgi::Clause clauseOf(const Entry& entry) {
  osgi::Clause clause = entry.parameters;
  clause.space = entry.name;
  if (entry.name == "bnd.literal") {
    clause.space = clause.value(entry.name);
    if (clause.space.empty()) throw InputError("bnd.literal needs the attribute bnd.literal=NAMESPACE");
  } else if (entry.name == "bnd.identity") {
    const std::string_view name = clause.value(clause.value("id").empty() ? "bsn" : "id");
    if (name.empty()) throw InputError("bnd.identity needs the attribute id=NAME");
    clause.directives["filter"] = identityFilter(name, clause);
    clause.space = identitySpace;
  } else if (clause.directive("filter").empty() && !clause.value("filter").empty()) {
    throw InputError("filter is a directive, so it needs := where it has =");
  }
  return clause;
}

/// The file is no bundle, so it sees no classes.
Requirement requirementAt(const Entry& entry, const osgi::Clause& clause) {
  Requirement requirement = osgi::requirementOf(clause);
  requirement.visibility = Visibility::none;
  requirement.file = entry.file;
  requirement.line = entry.parameters.line;
  return requirement;
}

template <class Use>
void forEach(const std::vector<Entry>& entries, Use use) {
  for (const Entry& entry : entries) placed(entry.file, entry.parameters.line, [&] { use(entry); });
}

std::vector<Entry> entriesOf(const Instructions& instructions, const std::string& key) {
  const Property* property = instructions.find(key);
  return property == nullptr ? std::vector<Entry>() : instructions.entries(*property);
}

int javaReleaseOf(const Instructions& instructions) {
  const Property* property = instructions.find("-runee");
  const std::string name = property == nullptr ? "" : instructions.text(*property);
  if (name.empty()) return 0;
  const std::string written = lowered(name);
  std::string_view version = written;
  const std::string_view family = takeUntil(version, '-');
  if (version.starts_with("1.")) version.remove_prefix(2);
  constexpr int latestImaginable = 200;
  int release = 0;
  if ((family != "javase" && family != "j2se") ||
      std::from_chars(version.begin(), version.end(), release).ptr != version.end() || release <= 0 ||
      release > latestImaginable) {
    throw InputError({property->file, property->line},
                     "-runee: " + inQuotes(name) + " is not a release of Java SE, such as JavaSE-17 or JavaSE-1.8");
  }
  return release;
}

osgi::Clause exportOf(const Entry& entry) {
  osgi::Clause clause = entry.parameters;
  clause.space = javaPackageSpace;
  for (Attribute& attribute : clause.attributes) {
    if (attribute.name == "version") attribute = osgi::readAttribute("version", "Version", osgi::valueText(attribute));
  }
  clause.attributes.push_back({clause.space, {entry.name}});
  return clause;
}

Runtime runtimeOf(const Instructions& instructions) {
  Runtime run;
  forEach(entriesOf(instructions, "-runfw"), [&](const Entry& entry) {
    if (run.framework) throw InputError("-runfw names more than one framework");
    run.framework = requirementAt(entry, {.space = std::string(identitySpace),
                                          .directives = {{"filter", identityFilter(entry.name, entry.parameters)}}});
  });
  run.javaRelease = javaReleaseOf(instructions);
  forEach(instructions.merged("-runsystempackages"),
          [&](const Entry& each) { run.provided.push_back(exportOf(each)); });
  for (const char* key : {"-runsystemcapabilities", "-runprovidedcapabilities"})
    forEach(instructions.merged(key), [&](const Entry& entry) { run.provided.push_back(clauseOf(entry)); });
  return run;
}

std::vector<std::string> sourcesOf(const Instructions& instructions) {
  std::vector<std::string> sources;
  for (const Property* property : instructions.family("-standalone")) {
    for (const std::string& item : instructions.items(*property)) {
      const std::string_view location = trimmed(split(item, ';').front());
      if (lowered(location) != "true" && lowered(location) != "false")
        sources.push_back(locationFrom(property->file, location));
    }
  }
  return sources;
}

}  // namespace

RunFile readRunFile(const std::string& file, const Environment& environment) {
  const Instructions instructions(file, environment);
  warnOfOthers(instructions, environment);
  RunFile run{sourcesOf(instructions)};
  forEach(instructions.merged("-runrequires"), [&](const Entry& entry) {
    const osgi::Clause clause = clauseOf(entry);
    const std::string_view time = clause.directive("effective");
    run.requirements.push_back({requirementAt(entry, clause), std::string(time == "resolve" ? "" : time),
                                clause.directive("cardinality") == "multiple"});
  });
  if (run.requirements.empty()) throw InputError({file}, "it has no -runrequires, so there is nothing to resolve");
  forEach(instructions.merged("-runblacklist"),
          [&](const Entry& entry) { run.blacklist.push_back(requirementAt(entry, clauseOf(entry))); });
  for (const Entry& entry : entriesOf(instructions, "-resolve.effective")) {
    const std::string_view skipped = entry.parameters.directive("skip");
    if (entry.name != "resolve")
      run.effective.push_back(skipped.empty() ? entry.name : fmt::format("{};skip:={}", entry.name, skipped));
  }
  for (const Entry& entry : entriesOf(instructions, "-resolve.preferences")) run.preferences.push_back(entry.name);
  run.runtime = runtimeOf(instructions);
  return run;
}

TextMap frameworkProperties(const std::string& file, const Environment& environment) {
  const Instructions instructions(file, environment);
  TextMap properties;
  for (const auto& [key, name] : {std::pair{"-runsystempackages", "org.osgi.framework.system.packages.extra"},
                                  {"-runsystemcapabilities", "org.osgi.framework.system.capabilities.extra"}}) {
    std::vector<std::string> clauses;
    for (const Entry& entry : instructions.merged(key))
      clauses.push_back(osgi::headerText(entry.name, entry.parameters));
    if (!clauses.empty()) properties[name] = fmt::to_string(fmt::join(clauses, ","));
  }
  for (const Property* property : instructions.family("-runproperties")) {
    for (const std::string& item : instructions.items(*property)) {
      std::string_view value = item;
      const std::string name(trimmed(takeUntil(value, '=')));
      properties[name] = trimmed(value);
    }
  }
  return properties;
}

}  // namespace farsolve::bnd
