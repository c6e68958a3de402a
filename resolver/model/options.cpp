#include "resolver/model/options.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <farsolve/error.hpp>

#include "resolver/model/lists.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

// Each in the order of the enumerators or of false and true.
constexpr std::string_view commands = "install|remove|upgrade|autoremove";
constexpr std::string_view strategies = "newest|oldest|minimal";
constexpr std::string_view cascades = "needed|all|none|replace";
constexpr std::string_view versionModes = "auto|single";
constexpr std::string_view sourceOrders = "none|strict";
constexpr std::string_view placements = "lib|repository";
constexpr std::string_view solvers = "auto|libsolv";
constexpr std::string_view classPaths = "runtime|compile|test";
constexpr std::string_view apiScopes = "reachable|all";
constexpr std::string_view apiChecks = "off|warn|enforce";

template <class T>
T choose(std::string_view choices, std::string_view word) {
  const auto words = split(choices, '|');
  const auto found = std::ranges::find(words, lowered(word));
  if (found == words.end()) throw InputError(fmt::format("\"{}\" is not one of {}", word, fmt::join(words, ", ")));
  return static_cast<T>(found - words.begin());
}

template <class T>
std::string wordFor(std::string_view choices, T value) {
  return std::string(split(choices, '|')[static_cast<std::size_t>(value)]);
}

void setProvider(Request& request, std::string_view value) {
  const std::string signature(trimmed(takeUntil(value, '=')));
  if (signature.empty() || trimmed(value).empty()) throw InputError("the value must be SIGNATURE=NAME");
  request.policy.providers[signature] = trimmed(value);
}

void setProperty(Request& request, std::string_view value) {
  const bool isPair = contains(value, '=') && std::ranges::none_of(value, isControl);
  const std::string key(trimmed(takeUntil(value, '=')));
  if (!isPair || key.empty()) throw InputError("the value must be KEY=VALUE");
  request.policy.defines[key] = trimmed(value);
}

void setTimeout(Request& request, std::string_view value) {
  double seconds = 0;
  const auto [end, error] = std::from_chars(value.begin(), value.end(), seconds);
  if (error != std::errc() || end != value.end() || !std::isfinite(seconds) || seconds < 0) {
    throw InputError(fmt::format("\"{}\" is not a number of seconds", value));
  }
  request.policy.timeoutSeconds = seconds;
}

void addExclusion(Request& request, std::string_view spec) {
  parseSpec(spec, [](std::string_view) { return false; });
  appendOnce(request.policy.exclude, spec);
}

void addOverride(Request& request, std::string_view spec) {
  if (request.command != Command::install) throw InputError("only install takes it");
  if (!parseSpec(spec, [](std::string_view) { return false; }).space.empty())
    throw InputError("the value must name a package");
  appendOnce(request.policy.overrides, spec);
}

void setPlacement(Request& request, std::string_view value) {
  const std::string name(contains(value, '=') ? trimmed(takeUntil(value, '=')) : "");
  request.policy.placements[name] = choose<Placement>(placements, trimmed(value));
}

void addPruning(Request& request, std::string_view name) {
  const auto parts = split(name, ':');
  const auto isPart = [](std::string_view part) {
    return part == "*" || (!part.empty() && part.find_first_of(" \t\r\n*=@") == std::string_view::npos);
  };
  if (parts.size() != 2 || !std::ranges::all_of(parts, isPart))
    throw InputError("the value must be GROUP:ARTIFACT, in which either may be *");
  appendOnce(request.policy.prune, name);
}

void addEffective(Request& request, std::string_view value) {
  std::string_view rest = value;
  if (trimmed(takeUntil(rest, ';')).empty() || !(rest.empty() || rest.starts_with("skip:=")) ||
      std::ranges::any_of(value, isControl))
    throw InputError("the value must be a name, perhaps followed by ;skip:=NAMESPACE,...");
  appendOnce(request.policy.effective, value);
}

template <bool Policy::*Member>
void turnOn(Request& request, std::string_view /*value*/) {
  request.policy.*Member = true;
}

constexpr std::array policyTable{
    Option{"--strategy", strategies, "Take the newest versions, the oldest, or change the fewest packages",
           [](Request& r, std::string_view v) { r.policy.strategy = choose<Strategy>(strategies, v); }},
    Option{"--prefer", "NAME", "Choose this provider where it works",
           [](Request& r, std::string_view v) { appendOnce(r.policy.prefer, v); }},
    Option{"--provider", "SIGNATURE=NAME", "Accept only this provider of the signature", setProvider},
    Option{"--exclude", "SPEC", "Never newly install these", addExclusion},
    Option{"--override", "SPEC", "Install this, although the ranges of other packages rule it out", addOverride},
    Option{"--place", "[NAME=]lib|repository", "Put Maven jars on the class path, or into the root's repository",
           setPlacement},
    Option{"--define", "KEY=VALUE", "Set a property for POMs, and for the filters of cspecs and bundles", setProperty},
    Option{"--scope", classPaths, "Which class path of a Maven project (default: runtime)",
           [](Request& r, std::string_view v) { r.policy.scope = choose<ClassPathScope>(classPaths, v); }},
    Option{"--prune", "NAME", "Leave a Maven dependency out, as an exclusion would", addPruning},
    Option{"--profile", "ID", "Activate a profile of a Maven project; !ID switches it off",
           [](Request& r, std::string_view v) { appendOnce(r.policy.profiles, v); }},
    Option{"--settings", "FILE", "Use this in place of ~/.m2/settings.xml",
           [](Request& r, std::string_view v) { r.policy.settingsFile = v; }},
    Option{"--refresh", "", "Ask Maven repositories again for what they lacked or listed", turnOn<&Policy::refresh>},
    Option{"--effective", "NAME", "Also resolve the OSGi clauses of this effective time, such as active", addEffective},
    Option{"--strict-index", "", "Take an OSGi index at its word about mandatory attributes",
           turnOn<&Policy::strictIndex>},
    Option{"--with-optional", "", "Also meet optional requirements where that works", turnOn<&Policy::withOptional>},
    Option{"--allow-remove", "", "Remove installed packages, as few as possible", turnOn<&Policy::allowRemove>},
    Option{"--allow-downgrade", "", "Downgrade installed packages, as few as possible",
           turnOn<&Policy::allowDowngrade>},
    Option{"--allow-collisions", "", "Put a new package in front of those whose files or classes it collides with",
           turnOn<&Policy::allowCollisions>},
    Option{"--check-api", apiChecks, "Warn of classes that would not link, or take only versions that do",
           [](Request& r, std::string_view v) { r.policy.checkApi = choose<ApiCheck>(apiChecks, v); }},
    Option{"--api-scope", apiScopes, "Count the breaks that the requested packages can reach (default), or all",
           [](Request& r, std::string_view v) { r.policy.apiScope = choose<ApiScope>(apiScopes, v); }},
    Option{"--api-ignore", "FILE", "Accept the breaks that this file lists",
           [](Request& r, std::string_view v) { r.policy.apiIgnoreFile = v; }},
    Option{"--versions", versionModes, "single forbids two versions of a name",
           [](Request& r, std::string_view v) { r.policy.singleVersion = choose<bool>(versionModes, v); }},
    Option{"--repo-priority", sourceOrders, "none lets all sources compete for a name by version",
           [](Request& r, std::string_view v) { r.policy.strictSourceOrder = choose<bool>(sourceOrders, v); }},
    Option{"--pre", "", "Rank pre-releases like releases", turnOn<&Policy::preReleases>},
    Option{"--best", "", "Fail rather than fall back to an older version", turnOn<&Policy::best>},
    Option{"--skip-broken", "", "Install the requested packages that can be", turnOn<&Policy::skipBroken>},
    Option{"--solver", solvers, "libsolv answers every question itself: the same plan, more slowly",
           [](Request& r, std::string_view v) { r.policy.solver = choose<SolverChoice>(solvers, v); }},
    Option{"--timeout", "SECONDS", "Give up with \"unknown\" after this long (0: never)", setTimeout},
    Option{noDefaultsFlag, "", "Ignore the policy that the root has saved", [](Request&, std::string_view) {}},
};

constexpr std::array removalTable{
    Option{"--cascade", cascades, "What happens to dependents (default: needed)",
           [](Request& r, std::string_view v) { r.cascade = choose<Cascade>(cascades, v); }},
    Option{"--autoremove", "", "Also remove what nothing needs afterwards",
           [](Request& r, std::string_view) { r.autoremove = true; }},
};

constexpr std::array hypothesisTable{
    Option{"--with", "SOURCE", "Imagine that these packages were published",
           [](Request& r, std::string_view v) { appendOnce(r.hypothesis.with, v); }},
    Option{"--without", "SPEC", "Imagine that these packages were withdrawn",
           [](Request& r, std::string_view v) { appendOnce(r.hypothesis.without, v); }},
};

const Option& findOption(Command command, std::string_view flag) {
  for (const auto table : {policyOptions(), hypothesisOptions(), removalOptions()}) {
    if (table.data() == removalTable.data() && command != Command::remove) continue;
    if (const auto found = std::ranges::find(table, flag, &Option::flag); found != table.end()) return *found;
  }
  throw InputError(fmt::format("{} has no option {}", wordFor(commands, command), flag));
}

bool isRepeatable(std::string_view flag) {
  return contains(split("--prefer --provider --exclude --override --place --define --prune --profile --effective", ' '),
                  flag);
}

}  // namespace

std::span<const Option> policyOptions() { return policyTable; }
std::span<const Option> removalOptions() { return removalTable; }
std::span<const Option> hypothesisOptions() { return hypothesisTable; }

Request makeRequest(Command command, std::vector<std::string> specs, std::span<const Setting> settings,
                    const Policy& defaults) {
  Request request;
  request.command = command;
  request.specs = std::move(specs);
  if (std::ranges::find(settings, noDefaultsFlag, &Setting::flag) == settings.end()) request.policy = defaults;
  const std::vector<std::string> savedWishes = std::exchange(request.policy.prefer, {});
  request.policy.givenFlags.clear();
  for (const Setting& setting : settings) {
    appendOnce(request.policy.givenFlags, setting.flag);
    const Option& option = findOption(command, setting.flag);
    try {
      if (!option.valueName.empty() && setting.value.empty()) throw InputError("the value is missing");
      option.apply(request, setting.value);
    } catch (const InputError& error) {
      throw InputError(setting.flag + ": " + error.cause());
    }
  }
  for (const std::string& name : savedWishes) appendOnce(request.policy.prefer, name);
  return request;
}

void addDefaults(Policy& policy, std::span<const Setting> settings) {
  std::vector<Setting> counting;
  std::ranges::copy_if(settings, std::back_inserter(counting), [&](const Setting& setting) {
    return !contains(policy.givenFlags, setting.flag) || isRepeatable(setting.flag);
  });
  Policy merged = makeRequest(Command::install, {}, counting, policy).policy;
  const auto keepGiven = [&](std::string_view flag, auto Policy::*member) {
    if (!contains(policy.givenFlags, flag)) return;
    for (const auto& [key, value] : policy.*member) (merged.*member)[key] = value;
  };
  keepGiven("--provider", &Policy::providers);
  keepGiven("--define", &Policy::defines);
  keepGiven("--place", &Policy::placements);
  if (contains(policy.givenFlags, "--prefer"))
    moveToFront(merged.prefer, [&](const std::string& name) { return contains(policy.prefer, name); });
  merged.givenFlags = policy.givenFlags;
  policy = std::move(merged);
}

Request parseRequest(std::span<const std::string> words, const Policy& defaults) {
  const auto command = choose<Command>(commands, words.empty() ? "" : words.front());
  std::vector<std::string> specs;
  std::vector<Setting> settings;
  bool onlySpecs = false;
  for (std::size_t at = 1; at < words.size(); ++at) {
    std::string_view word = words[at];
    if (onlySpecs || !word.starts_with('-')) {
      specs.emplace_back(word);
    } else if (word == "--") {
      onlySpecs = true;
    } else if (word != "--dry-run") {
      const bool hasValue = word.find('=') != std::string_view::npos;
      const Option& option = findOption(command, takeUntil(word, '='));
      if (hasValue && option.valueName.empty()) throw InputError(fmt::format("{} takes no value", option.flag));
      if (!hasValue && !option.valueName.empty() && at + 1 < words.size()) word = words[++at];
      settings.push_back({std::string(option.flag), std::string(word)});
    }
  }
  return makeRequest(command, std::move(specs), settings, defaults);
}

bool asksForLinkage(const Policy& policy) { return policy.checkApi.value_or(ApiCheck::off) != ApiCheck::off; }

std::vector<Setting> allSettings(const Policy& policy) {
  std::vector<Setting> settings{{"--strategy", wordFor(strategies, policy.strategy)},
                                {"--versions", wordFor(versionModes, policy.singleVersion)},
                                {"--repo-priority", wordFor(sourceOrders, policy.strictSourceOrder)},
                                {"--solver", wordFor(solvers, policy.solver)},
                                {"--scope", wordFor(classPaths, policy.scope)},
                                {"--api-scope", wordFor(apiScopes, policy.apiScope)},
                                {"--timeout", fmt::format("{}", policy.timeoutSeconds)}};
  if (policy.checkApi) settings.push_back({"--check-api", wordFor(apiChecks, *policy.checkApi)});
  for (const std::string& name : policy.prefer) settings.push_back({"--prefer", name});
  for (const auto& [signature, name] : policy.providers) {
    settings.push_back({"--provider", fmt::format("{}={}", signature, name)});
  }
  for (const std::string& spec : policy.exclude) settings.push_back({"--exclude", spec});
  for (const std::string& spec : policy.overrides) settings.push_back({"--override", spec});
  for (const auto& [name, placement] : policy.placements) {
    settings.push_back({"--place", name + (name.empty() ? "" : "=") + wordFor(placements, placement)});
  }
  for (const auto& [key, value] : policy.defines) settings.push_back({"--define", fmt::format("{}={}", key, value)});
  for (const std::string& name : policy.prune) settings.push_back({"--prune", name});
  for (const std::string& id : policy.profiles) settings.push_back({"--profile", id});
  for (const std::string& time : policy.effective) settings.push_back({"--effective", time});
  if (!policy.apiIgnoreFile.empty()) settings.push_back({"--api-ignore", policy.apiIgnoreFile});
  if (!policy.settingsFile.empty()) settings.push_back({"--settings", policy.settingsFile});
  for (const auto& [flag, on] : {std::pair{"--with-optional", policy.withOptional},
                                 {"--refresh", policy.refresh},
                                 {"--strict-index", policy.strictIndex},
                                 {"--pre", policy.preReleases},
                                 {"--best", policy.best},
                                 {"--skip-broken", policy.skipBroken},
                                 {"--allow-collisions", policy.allowCollisions},
                                 {"--allow-downgrade", policy.allowDowngrade},
                                 {"--allow-remove", policy.allowRemove}}) {
    if (on) settings.push_back({flag, ""});
  }
  return settings;
}

std::vector<Setting> settingsOf(const Policy& policy, const Policy& defaults) {
  const auto beyond = [&](const Policy& base) {
    std::vector<Setting> settings = allSettings(policy);
    std::erase_if(settings, [given = allSettings(base)](const Setting& setting) { return contains(given, setting); });
    return settings;
  };
  std::vector<Setting> settings = beyond(defaults);
  if (allSettings(makeRequest(Command::install, {}, settings, defaults).policy) == allSettings(policy)) return settings;
  settings = beyond({});
  settings.insert(settings.begin(), {std::string(noDefaultsFlag), ""});
  return settings;
}

std::vector<std::string> wordsOf(std::span<const Setting> settings) {
  std::vector<std::string> words;
  for (const auto& [flag, value] : settings) {
    if (value.starts_with('-')) {
      words.push_back(fmt::format("{}={}", flag, value));
      continue;
    }
    words.push_back(flag);
    if (!value.empty()) words.push_back(value);
  }
  return words;
}

std::vector<std::string> wordsOf(const Request& request, const Policy& defaults) {
  std::vector<Setting> settings = settingsOf(request.policy, defaults);
  if (request.cascade != Cascade::needed) settings.push_back({"--cascade", wordFor(cascades, request.cascade)});
  if (request.autoremove) settings.push_back({"--autoremove", ""});
  for (const std::string& source : request.hypothesis.with) settings.push_back({"--with", source});
  for (const std::string& spec : request.hypothesis.without) settings.push_back({"--without", spec});
  if (!request.hypothesis.empty()) settings.push_back({"--dry-run", ""});

  std::vector<std::string> words = wordsOf(settings);
  std::vector<std::string> specs = request.specs;
  sortUnique(specs);
  const bool looksLikeFlag = std::ranges::any_of(specs, [](const std::string& spec) { return spec.starts_with('-'); });
  if (looksLikeFlag) words.emplace_back("--");
  words.insert(looksLikeFlag ? words.end() : words.begin(), specs.begin(), specs.end());
  words.insert(words.begin(), wordFor(commands, request.command));
  return words;
}

}  // namespace farsolve
