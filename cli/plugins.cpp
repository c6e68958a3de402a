#include "cli/plugins.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "archive/io/files.hpp"
#include "archive/io/records.hpp"
#include "cli/environment.hpp"
#include "resolver/explain/spelling.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view prefix = "farsolve-";
constexpr RecordFormat trustFormat{"farsolve-trust", 1, true};

void addPluginsIn(const fs::path& folder, std::map<std::string, std::string>& plugins) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    const std::string name = entry->path().filename();
    std::error_code ignored;
    if (name.starts_with(prefix) && entry->is_regular_file(ignored) && access(entry->path().c_str(), X_OK) == 0) {
      plugins.emplace(name.substr(prefix.size()), fs::absolute(entry->path()));
    }
  }
}

[[noreturn]] void refuseUnknown(const std::string& name, const fs::path& root, std::span<const Subcommand> commands) {
  std::map<std::string, std::string> untrusted;
  addPluginsIn(root / "bin", untrusted);
  if (untrusted.contains(name)) {
    throw InputError(
        {untrusted[name]},
        "this root was only found, so its plug-ins do not run; name it with --root, or run `farsolve trust`");
  }
  std::vector<std::string_view> names(commands.size());
  std::ranges::transform(commands, names.begin(), &Subcommand::name);
  const std::map<std::string_view, std::string_view> ofOtherTools{
      {"uninstall", "remove"}, {"rm", "remove"},
      {"erase", "remove"},     {"delete", "remove"},
      {"purge", "remove"},     {"ls", "list"},
      {"info", "show"},        {"add", "install"},
      {"i", "install"},        {"reinstall", "install --reinstall"},
      {"pin", "hold"},         {"unpin", "unhold"},
      {"freeze", "lock"},      {"undo", "rollback"}};
  const auto known = ofOtherTools.find(name);
  const std::string meant = known == ofOtherTools.end() ? likelySpelling(name, names) : std::string(known->second);
  throw InputError(fmt::format("there is no command \"{}\"; {}", name,
                               meant.empty() ? "see farsolve --help" : "did you mean " + meant + "?"));
}

void pass(const char* variable, const std::string& value) {
  value.empty() ? unsetenv(variable) : setenv(variable, value.c_str(), 1);
}

/// A farsolve that the plug-in calls reads these back, also from another folder.
void passOptions(const WorkspaceOptions& options, const Arguments& arguments) {
  const auto absolute = [](const std::string& location) {
    std::error_code ignored;
    return fs::exists(location, ignored) ? fs::absolute(location).native() : location;
  };
  std::vector<std::string> sources(options.sources.size());
  std::ranges::transform(options.sources, sources.begin(), absolute);
  pass("FARSOLVE", fs::read_symlink("/proc/self/exe"));
  pass("FARSOLVE_ROOT", fs::absolute(options.root));
  pass("FARSOLVE_REPOS", fmt::to_string(fmt::join(sources, "\n")));
  std::string systems = absolute(options.system);
  for (const std::string& system : options.moreSystems) systems += "\n" + absolute(system);
  pass("FARSOLVE_SYSTEM", systems);
  pass("FARSOLVE_PLATFORM", fmt::to_string(fmt::join(options.platform, "\n")));
  pass("FARSOLVE_OFFLINE", options.offline ? "1" : "");
  pass("FARSOLVE_JSON", arguments.has("--json") ? "1" : "");
  pass("FARSOLVE_YES", arguments.has("--yes") ? "1" : "");
}

/// A plug-in hands `FARSOLVE_ROOT` on, which must not turn a root that was only found into one that was named.
bool isTrusted(Session& session) {
  const std::string root = identityOf(session.options().root);
  return (session.namesRoot() && environment("FARSOLVE_FOUND_ROOT") != root) || contains(trustedRoots(), root);
}

}  // namespace

std::string identityOf(const fs::path& root) { return (fs::weakly_canonical(fs::absolute(root)) / "").parent_path(); }

std::vector<std::string> trustedRoots() {
  std::vector<std::string> roots;
  const std::string file = configFile("trusted");
  const std::optional<std::string> text = readSettings(file);
  if (!text) return roots;
  for (RecordReader record(trustFormat, file, *text); record.next();) {
    if (!record.is("root", 1)) record.fail("this line has no meaning here");
    roots.push_back(record.text(1));
  }
  return roots;
}

void saveTrustedRoots(const std::vector<std::string>& roots) {
  RecordWriter writer(trustFormat);
  for (const std::string& root : roots) writer.add({"root", root});
  writeSettings(configFile("trusted"), std::move(writer).finish());
}

std::map<std::string, std::string> findPlugins(Session& session) {
  std::map<std::string, std::string> plugins;
  for (const std::string_view folder : split(environment("PATH"), ':')) {
    if (folder.starts_with('/')) addPluginsIn(folder, plugins);
  }
  if (isTrusted(session)) addPluginsIn(session.options().root / "bin", plugins);
  return plugins;
}

void runPlugin(Session& session, const Arguments& arguments, std::span<const Subcommand> commands) {
  const WorkspaceOptions options = session.options();
  const std::map<std::string, std::string> plugins = findPlugins(session);
  const auto plugin = plugins.find(arguments.operands.front());
  if (plugin == plugins.end()) refuseUnknown(arguments.operands.front(), options.root, commands);
  pass("FARSOLVE_FOUND_ROOT", isTrusted(session) ? "" : identityOf(options.root));
  passOptions(options, arguments);
  std::vector<std::string> words = arguments.operands;
  words.front() = plugin->second;
  if (arguments.has("--help")) words.emplace_back("--help");
  becomeProgram(std::move(words));
}

}  // namespace farsolve::cli
