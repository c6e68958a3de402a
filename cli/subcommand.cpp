#include "cli/subcommand.hpp"

#include <array>

namespace farsolve::cli {

std::vector<Flag> flagsWith(std::vector<Flag> own, std::initializer_list<std::span<const Option>> tables) {
  for (const auto table : tables) {
    for (const Option& option : table) own.push_back({option.flag, option.valueName, option.help});
  }
  return own;
}

std::span<const Flag> globalFlags() {
  static constexpr std::array flags{
      Flag{"--root", "DIR", "The managed directory (default: $FARSOLVE_ROOT, the nearest root, or here)"},
      Flag{"--repo", "SOURCE", "A folder of packages, a package or index file, another root, or a URL; repeatable"},
      Flag{"--offline", "", "Use what was fetched before, and never the network"},
      Flag{"--system", "INDEX", "An OSGi index of what the runtime provides (default: the local Java)"},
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
