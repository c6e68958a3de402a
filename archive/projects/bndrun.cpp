#include "archive/projects/bndrun.hpp"

#include "adl/bnd/run_file.hpp"
#include "archive/io/files.hpp"

namespace farsolve {

bnd::Environment bndEnvironment(const Reporter& reporter) {
  const auto read = [](const std::string& path) -> std::optional<std::string> {
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) return std::nullopt;
    return readFile(path, limits::description);
  };
  const auto variable = [](const std::string& name) -> std::optional<std::string> {
    const char* value = std::getenv(name.c_str());
    return value == nullptr ? std::nullopt : std::optional(value);
  };
  return {std::filesystem::absolute("."), read, variable,
          [&reporter](const std::string& text) { reporter.warn(text); }};
}

Project readBndrun(const std::string& file, const Reporter& reporter) {
  bnd::RunFile run = bnd::readRunFile(file, bndEnvironment(reporter));
  if (!run.runtime.framework)
    reporter.warn(file + " has no -runfw, so only --system can supply a framework's packages");
  return {.file = file,
          .sources = sourcesAt(run.sources),
          .adjust =
              [effective = std::move(run.effective), names = std::move(run.preferences)](Policy& policy) {
                policy.strictSourceOrder = false;
                policy.effective.insert(policy.effective.begin(), effective.begin(), effective.end());
                policy.prefer.insert(policy.prefer.end(), names.begin(), names.end());
              },
          .requirements = std::move(run.requirements),
          .blacklist = std::move(run.blacklist),
          .runtime = std::move(run.runtime)};
}

}  // namespace farsolve
