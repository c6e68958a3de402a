#include "archive/maven/user_settings.hpp"

#include <fmt/format.h>

#include <charconv>

#include "adl/maven/profiles.hpp"
#include "adl/text/decode.hpp"
#include "archive/io/files.hpp"
#include "archive/maven/passwords.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

/// The nearest folder upwards with a `.mvn`, or else the project's own.
fs::path topFolderOf(const fs::path& project, Fingerprint& fingerprint) {
  std::error_code ignored;
  for (fs::path folder = project; folder.has_relative_path(); folder = folder.parent_path()) {
    fingerprint.observe(folder / ".mvn");
    if (fs::is_directory(folder / ".mvn", ignored)) return folder;
  }
  return project;
}

/// Those of `$MAVEN_HOME`, or else of the first `mvn` on the PATH. Empty if there is no Maven.
std::string globalSettingsFile(Fingerprint& fingerprint) {
  const maven::Host host = fingerprint.host();
  if (const std::string home = host.property("env.MAVEN_HOME").value_or(""); !home.empty())
    return home + "/conf/settings.xml";
  const std::string path = host.property("env.PATH").value_or("");
  for (const std::string_view folder : split(path, ':')) {
    fingerprint.observe(fs::path(folder) / "mvn");
    std::error_code error;
    const fs::path program = fs::canonical(fs::path(folder) / "mvn", error);
    if (!error) return program.parent_path().parent_path() / "conf/settings.xml";
  }
  return {};
}

std::chrono::minutes memoryOf(std::string_view updatePolicy) {
  if (updatePolicy == "always") return {};
  if (updatePolicy == "never") return std::chrono::days(50 * 365);
  int minutes = 0;
  const bool isInterval = takeUntil(updatePolicy, ':') == "interval" &&
                          std::from_chars(updatePolicy.begin(), updatePolicy.end(), minutes).ec == std::errc();
  return isInterval ? std::chrono::minutes(std::clamp(minutes, 0, 10'000'000)) : std::chrono::days(1);
}

}  // namespace

UserSettings::UserSettings(const fs::path& folder, const Policy& policy, bool readsSettings, Fingerprint& fingerprint,
                           const Reporter& reporter)
    : fingerprint_(fingerprint),
      reporter_(reporter),
      refreshes_(policy.refresh),
      environment_{fingerprint.host(), policy.defines, true} {
  const fs::path top = topFolderOf(folder, fingerprint);
  const fs::path configFile = top / ".mvn/maven.config";
  fingerprint.observe(configFile);
  maven::MavenConfig config = maven::readMavenConfig(readFileIfPresent(configFile).value_or(""), configFile);
  environment_.defines.merge(config.defines);
  environment_.defines.emplace("maven.multiModuleProjectDirectory", top);
  environment_.profiles = std::move(config.profiles);
  for (const std::string& list : policy.profiles)
    std::ranges::move(maven::profileIdsIn(list), std::back_inserter(environment_.profiles));
  if (!readsSettings && policy.settingsFile.empty()) return;

  const auto inTop = [&](const std::string& file) { return file.empty() ? file : (top / file).native(); };
  readSettings(policy.settingsFile.empty() ? inTop(config.settingsFile) : policy.settingsFile,
               inTop(config.globalSettingsFile));
  settings_.isOffline |= config.isOffline;
  environment_.profiles.insert(environment_.profiles.end(), settings_.activeProfiles.begin(),
                               settings_.activeProfiles.end());
  maven::Environment inFolder = environment_;
  inFolder.folder = folder;
  for (const maven::Profile* profile : maven::activeSettingsProfiles(settings_.profiles, file_, inFolder))
    environment_.settings.insert(environment_.settings.begin(), &profile->section);
}

std::string UserSettings::inHome(const std::string& name) const {
  const auto defined = environment_.defines.find("user.home");
  return (defined != environment_.defines.end() ? defined->second
                                                : environment_.host.property("user.home").value_or("")) +
         "/.m2/" + name;
}

/// A file that is named must exist.
void UserSettings::readSettings(const std::string& userFile, const std::string& globalFile) {
  const auto read = [&](const std::string& file, bool isNamed) -> std::optional<maven::Settings> {
    fingerprint_.observe(file);
    std::optional<std::string> bytes = isNamed ? readFile(file, limits::description) : readFileIfPresent(file);
    return bytes ? std::optional(maven::readSettings(std::move(*bytes), file, environment_)) : std::nullopt;
  };
  file_ = userFile.empty() ? inHome("settings.xml") : userFile;
  settings_ = read(file_, !userFile.empty()).value_or(maven::Settings());
  settings_.fallBackOn(read(globalFile.empty() ? globalSettingsFile(fingerprint_) : globalFile, !globalFile.empty())
                           .value_or(maven::Settings::builtIn()));
}

bool UserSettings::hasProfile(const std::string& id) const {
  return std::ranges::count(settings_.profiles, id, &maven::Profile::id) != 0 || contains(settings_.activeProfiles, id);
}

HttpAccess UserSettings::accessTo(const maven::Repository& repository) const {
  const std::string securityFile = inHome("settings-security.xml");
  fingerprint_.observe(securityFile);
  HttpAccess access{.advice =
                        fmt::format("put them into {}, as a <server> with the id {}", file_, inQuotes(repository.id))};
  if (const maven::Server* server = settings_.serverOf(repository)) {
    access.user = server->user;
    access.password = plainPassword(server->password, securityFile, server->where);
    access.headers = server->headers;
    access.advice = fmt::format("see the <server> at {}:{}", server->where.file, server->where.line);
  } else if (const std::size_t size = repository.url.size() - withoutCredentials(repository.url).size(); size != 0) {
    std::string_view written = std::string_view(repository.url).substr(repository.url.find("://") + 3, size - 1);
    access.user = decodePath(takeUntil(written, ':'));
    access.password = decodePath(written);
  }
  if (const maven::Proxy* proxy = settings_.proxyOf(repository)) {
    access.proxy = proxy->host + ":" + proxy->port;
    access.proxyUser = proxy->user;
    access.proxyPassword = plainPassword(proxy->password, securityFile, proxy->where);
  }
  return access;
}

std::vector<MavenSource> UserSettings::sourcesFor(std::vector<maven::Repository> declared) const {
  const auto defined = environment_.defines.find("maven.repo.local");
  const std::string local = defined != environment_.defines.end() ? defined->second : settings_.localRepository;
  std::vector<MavenSource> sources{{{fs::absolute(local.empty() ? inHome("repository") : local)}, {.isLocal = true}}};
  if (!environment_.host.hasFile(sources.front().source.location)) sources.clear();
  const auto leaveOut = [&](const maven::Repository& repository, std::string_view why) {
    reporter_.warn(
        Error(repository.where, fmt::format("the repository {} is left out: {}", inQuotes(repository.id), why)).what());
  };
  std::vector<maven::Repository> blocked;
  for (const maven::Repository& repository : settings_.repositoriesFor(std::move(declared), blocked)) {
    const std::string url = withoutCredentials(repository.url);
    if (url.find("${") != std::string::npos || !(isUrl(url) || url.starts_with("file:"))) {
      leaveOut(repository, url.find("${") != std::string::npos ? "its URL has an undefined property"
                                                               : "its URL starts with none of https:, http: and file:");
    } else if (!isUrl(url) && !environment_.host.hasFile(resolveReference("", url))) {
      leaveOut(repository, "there is no such folder");
    } else if (!isUrl(url) || !settings_.isOffline) {
      sources.push_back({{url},
                         {.access = isUrl(url) ? accessTo(repository) : HttpAccess(),
                          .hasReleases = repository.releases.isEnabled,
                          .hasSnapshots = repository.snapshots.isEnabled,
                          .releaseMemory = memoryOf(refreshes_ ? "always" : repository.releases.updates),
                          .snapshotMemory = memoryOf(refreshes_ ? "always" : repository.snapshots.updates)}});
    }
  }
  for (const maven::Repository& repository : blocked) {
    if (!settings_.isOffline)
      leaveOut(repository, "a mirror in Maven's settings blocks it, as the default one does with plain HTTP");
  }
  return sources;
}

}  // namespace farsolve
