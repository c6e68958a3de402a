#include "cli/keyring.hpp"

#include "adl/text/decode.hpp"
#include "archive/io/files.hpp"
#include "archive/io/records.hpp"
#include "archive/net/url.hpp"
#include "cli/environment.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

constexpr RecordFormat keyringFormat{"farsolve-keyring", 1, true};

/// Each key with the URL of its server, which ends with a slash.
using Keys = std::vector<std::pair<std::string, std::string>>;

Keys readKeys() {
  Keys keys;
  const std::string file = configFile("keyring");
  const std::optional<std::string> text = readSettings(file);
  if (!text) return keys;
  for (RecordReader record(keyringFormat, file, *text); record.next();) {
    if (!record.is("key", 2)) record.fail("this line has no meaning here");
    keys.emplace_back(locationBelow(record.text(1), ""), record.text(2));
  }
  return keys;
}

void writeKeys(const Keys& keys) {
  RecordWriter writer(keyringFormat);
  for (const auto& [url, key] : keys) writer.add({"key", url, key});
  writeSettings(configFile("keyring"), std::move(writer).finish());
}

bool isPrivate(const std::string& url) {
  const std::string origin = originOf(url) + ":";
  return origin.starts_with("https:") || origin.starts_with("http://127.0.0.1:") ||
         origin.starts_with("http://localhost:") || origin.starts_with("http://[::1]:");
}

}  // namespace

std::string givenKey(const Arguments& arguments) {
  if (!arguments.has(keyFileFlag.name)) return std::string(trimmed(environment("FARSOLVE_KEY")));
  return std::string(trimmed(decodeText(readFile(arguments.value(keyFileFlag.name), limits::description))));
}

std::vector<std::string> keysFor(const std::string& url, Session& session, const Arguments& arguments) {
  std::vector<std::string> keys{givenKey(arguments)};
  if (keys.front().empty()) {
    keys.clear();
    for (const auto& [server, key] : readKeys()) {
      if (locationBelow(url, "").starts_with(server)) keys.push_back(key);
    }
  }
  if (!keys.empty() && isUrl(url) && !isPrivate(url)) session.warn("the key travels unencrypted to " + originOf(url));
  return keys;
}

void rememberKey(const std::string& url, const std::string& key) {
  Keys keys = readKeys();
  appendOnce(keys, std::pair(locationBelow(url, ""), key));
  writeKeys(keys);
}

std::size_t forgetKeys(const std::string& url) {
  Keys keys = readKeys();
  const std::size_t count = std::erase_if(keys, [&](const auto& each) { return each.first == locationBelow(url, ""); });
  if (count != 0) writeKeys(keys);
  return count;
}

}  // namespace farsolve::cli
