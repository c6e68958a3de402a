#include "cli/subcommand.hpp"

#include <fmt/format.h>

#include <array>
#include <farsolve/error.hpp>

#include "resolver/model/text.hpp"

namespace farsolve::cli {

std::vector<Flag> flagsWith(std::vector<Flag> own, std::initializer_list<std::span<const Option>> tables) {
  for (const auto table : tables) {
    for (const Option& option : table) own.push_back({option.flag, option.valueName, option.help});
  }
  return own;
}

Status runVerb(std::string_view command, std::initializer_list<Verb> verbs, Session& session,
               const Arguments& arguments) {
  const auto* verb = std::ranges::find(verbs, arguments.operands.front(), &Verb::name);
  if (verb == verbs.end()) {
    throw InputError(fmt::format("{0} cannot \"{1}\"; see farsolve {0} --help", command, arguments.operands.front()));
  }
  const std::size_t most = verb->operands.empty() ? 0 : split(verb->operands, ' ').size();
  const std::size_t given = arguments.operands.size() - 1;
  if (given > most || given + std::ranges::count(verb->operands, '[') < most) {
    throw InputError(fmt::format("{0} {1} takes {2}; see farsolve {0} --help", command, verb->name,
                                 most == 0 ? "nothing more" : verb->operands));
  }
  return verb->run(session, arguments);
}

std::span<const Flag> globalFlags() {
  static constexpr std::array flags{
      Flag{"--root", "DIR", "The managed directory (default: $FARSOLVE_ROOT, the nearest root, or here)"},
      Flag{"--repo", "SOURCE", "A folder of packages, a package or index file, another root, or a URL; repeatable"},
      Flag{"--offline", "", "Use what was fetched before, and never the network"},
      Flag{"--system", "INDEX", "An OSGi framework's jar or index, or none; repeatable, and remembered"},
      Flag{"--platform", "MODULE=VERSION", "An XP module that the runtime provides, such as core=5.9.0; repeatable"},
      Flag{"--json", "", "Print one JSON object"},
      Flag{"--yes", "", "Do not ask before a change", "-y"},
      Flag{"--quiet", "", "Log errors only, and show no progress", "-q"},
      Flag{"--verbose", "", "Log each stage and its time", "-v"},
      Flag{"--help", "", "Show help", "-h"},
  };
  return flags;
}

}  // namespace farsolve::cli
