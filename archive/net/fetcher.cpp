#include "archive/net/fetcher.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <charconv>

#include "archive/io/cache_folder.hpp"
#include "archive/io/digest.hpp"
#include "archive/io/draft.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/parallel.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::size_t transfersAtOnce = 12;
constexpr std::size_t longestName = 100;
constexpr std::string_view missingNote = "missing";
constexpr std::string_view presentNote = "present";
constexpr std::string_view noteSuffix = ".note";

/// What is kept beside each copy, a line each. Without a copy, `digest` is a word for whether the server has the file.
struct Note {
  std::string digest;
  std::string condition;  ///< the header that makes a request for the copy conditional
  std::string url;        ///< that it really came from
  std::string time;       ///< when the server said so, in ticks of the system clock; only if the file has `knownSince`

  static std::string pathOf(const std::string& copy) { return copy + std::string(noteSuffix); }

  static Note read(const std::string& copy) {
    const std::string text = readFileIfPresent(pathOf(copy)).value_or("");
    std::string_view rest = text;
    const auto line = [&] { return std::string(takeUntil(rest, '\n')); };
    return {line(), line(), line(), line()};
  }

  void write(const std::string& copy, const RemoteFile& file) const {
    const auto now = std::chrono::system_clock::now().time_since_epoch().count();
    writeFileAtomically(pathOf(copy), fmt::format("{}\n{}\n{}{}", digest, condition, url,
                                                  file.knownSince ? fmt::format("\n{}", now) : ""));
  }

  [[nodiscard]] std::chrono::system_clock::time_point said() const {
    std::chrono::system_clock::rep ticks = 0;
    std::from_chars(time.data(), time.data() + time.size(), ticks);
    return std::chrono::system_clock::time_point(std::chrono::system_clock::duration(ticks));
  }

  [[nodiscard]] bool isRecent(const RemoteFile& file) const {
    const std::chrono::system_clock::time_point then = said();
    return file.knownSince && then.time_since_epoch().count() != 0 && then >= *file.knownSince &&
           then <= std::chrono::system_clock::now();
  }
};

std::string conditionFor(const HttpReply& reply) {
  if (!reply.etag.empty()) return "If-None-Match: " + reply.etag;
  return reply.lastModified.empty() ? "" : "If-Modified-Since: " + reply.lastModified;
}

bool meansAbsent(const RemoteFile& file, long status) {
  return status == 404 || status == 410 || (status == 403 && file.forbidden != Forbidden::isError) ||
         (!file.question.empty() && status >= 300 && status != 401 && status <= 501 && status != 500);
}

bool isSound(const RemoteFile& file, const std::string& copy) try {
  const std::optional<std::string> bytes = readFileIfPresent(copy);
  if (!bytes || digestOf(*bytes) != (file.digest.empty() ? Note::read(copy).digest : file.digest)) return false;
  if (file.checkKind) file.checkKind(*bytes);
  return true;
} catch (const InputError&) {
  return false;
}

void checkSize(const RemoteFile& file, std::uint64_t size, bool isWhole) {
  const Where where{withoutCredentials(file.url)};
  if (file.size != 0 && (isWhole ? size != file.size : size > file.size)) {
    throw InputError(where, fmt::format("it has {}{} bytes, but its source gives the size {}",
                                        isWhole ? "" : "at least ", size, file.size));
  }
  file.limit.check(size, where, "the download");
}

}  // namespace

Fetcher::Fetcher(std::filesystem::path cache, bool offline, const Reporter& reporter)
    : folder_(cache.empty() ? cache : std::move(cache /= "downloads")), offline_(offline), reporter_(reporter) {}

std::string Fetcher::copyOf(const RemoteFile& file) const {
  if (folder_.empty()) throw EnvironmentError("downloads need a cache folder; set HOME or XDG_CACHE_HOME");
  const std::string_view name = lastSegment(file.url);
  const std::string key =
      digestOf(file.digest.empty() ? withoutCredentials(file.url) + "\n" + file.question : file.digest);
  std::string tail(name.substr(name.size() - std::min(name.size(), longestName)));
  std::erase(tail, '\0');
  return folder_ / fmt::format("{}-{}", key.substr(0, 32), tail);
}

bool Fetcher::hasCopy(const RemoteFile& file) const { return access(copyOf(file).c_str(), R_OK) == 0; }

Fetcher::LastAnswer Fetcher::lastAnswerTo(const RemoteFile& file) const {
  const std::string copy = copyOf(file);
  return {Note::pathOf(copy), Note::read(copy).said()};
}

void Fetcher::forget(const RemoteFile& file) const {
  unlink(copyOf(file).c_str());
  unlink(Note::pathOf(copyOf(file)).c_str());
}

// A redirect to an address with a query, such as a signed one, is for that one file and no place for others.
std::string Fetcher::baseOf(const RemoteFile& file) const {
  const std::string url = Note::read(copyOf(file)).url;
  return isUrl(url) && !contains(url, '?') && url != fitForWire(file.url) ? url : file.url;
}

// Other credentials may open what a 403 has hidden, so that is not remembered of a server that was given some.
void Fetcher::noteAbsence(const RemoteFile& file, const std::string& copy, long status, bool hasCopy) const {
  const bool mayBeHidden = status == 403 && file.access != nullptr && file.access->hasCredentials();
  if (!hasCopy) Note{std::string(missingNote)}.write(copy, mayBeHidden ? RemoteFile() : file);
  if (status != 403 || file.forbidden != Forbidden::meansAbsentWithWarning) return;
  std::unique_lock lock(mutex_);
  if (!forbiddingOrigins_.insert(originOf(file.url)).second) return;
  lock.unlock();
  reporter_.warn(fmt::format(
      "{} answers with the status 403, which is taken to mean that it lacks a file; if it wants credentials, {}",
      originOf(file.url), adviceOnCredentials(file.access)));
}

void Fetcher::prepareFolder() const {
  makeFolders(folder_);
  std::call_once(pruned_, [&] { dropUnused(folder_, "", noteSuffix); });
}

HttpReply Fetcher::send(const HttpRequest& request, const BodySink& sink) const {
  std::unique_lock lock(mutex_);
  if (idle_.empty()) idle_.emplace_back();
  HttpClient client = std::move(idle_.back());
  idle_.pop_back();
  lock.unlock();
  HttpReply reply = client.send(request, sink);
  lock.lock();
  idle_.push_back(std::move(client));
  return reply;
}

bool Fetcher::download(const RemoteFile& file, const std::string& copy, bool hasCopy) const {
  prepareFolder();
  const Note old = hasCopy ? Note::read(copy) : Note();
  HttpRequest request{file.question.empty() ? "GET" : "POST", file.url, {}, file.question};
  request.access = file.access;
  if (!old.condition.empty()) request.headers.push_back(old.condition);
  if (!file.question.empty()) request.headers.emplace_back("Content-Type: text/plain; charset=UTF-8");

  std::optional<Draft> draft;  // made late, so that a 304 leaves the folder untouched
  const auto append = [&](std::string_view bytes) {
    if (!draft) draft.emplace(folder_);
    checkSize(file, draft->size() + bytes.size(), false);
    draft->append(bytes);
  };
  const HttpReply reply =
      send(request, {[&] { draft.reset(); }, append, [&](std::uint64_t size) { checkSize(file, size, true); }});
  // Where credentials have led is no place for links to start from, and its address may hold a signature.
  const std::string source = file.access != nullptr && file.access->hasCredentials() ? "" : reply.url;
  if (reply.status == 304 && !old.condition.empty()) {
    if (reply.url != old.url || file.knownSince) Note{old.digest, old.condition, source}.write(copy, file);
    return true;
  }
  if (meansAbsent(file, reply.status)) {
    noteAbsence(file, copy, reply.status, hasCopy);
    return false;
  }
  if (reply.status != 200) refuseStatus(file.url, reply, file.access);
  if (!draft) draft.emplace(folder_);
  checkSize(file, draft->size(), true);
  const std::string digest = draft->digest();
  if (!file.digest.empty() && digest != file.digest) {
    throw InputError({withoutCredentials(file.url)},
                     fmt::format("its SHA-256 is {}, but its source gives {}", digest, file.digest));
  }
  if (digest != old.digest) {
    if (file.checkKind) file.checkKind(readFile(draft->path()));
    if (file.vet) file.vet(draft->path(), hasCopy);
    draft->moveTo(copy);
  }
  Note{digest, conditionFor(reply), source}.write(copy, file);
  return true;
}

std::optional<std::string> Fetcher::fetch(const RemoteFile& file) const {
  std::string copy = copyOf(file);
  const bool isThere = isSound(file, copy);
  if (isThere) markUsed(Note::pathOf(copy));  // the copy keeps its times, by which the index knows it
  if (isThere && (offline_ || file.freshness == Freshness::reuse)) return copy;
  const Note note = Note::read(copy);
  if (isThere && note.isRecent(file)) return copy;
  if (note.digest == missingNote && (offline_ || note.isRecent(file))) return std::nullopt;
  if (offline_)
    throw EnvironmentError({withoutCredentials(file.url)},
                           hasCopy(file) ? "its copy in the cache is damaged, and --offline forbids fetching it again"
                                         : "it has not been fetched before, and --offline forbids that");
  return download(file, copy, isThere) ? std::optional(std::move(copy)) : std::nullopt;
}

bool Fetcher::exists(const RemoteFile& file) const {
  const std::string copy = copyOf(file);
  const Note note = Note::read(copy);
  if (!note.digest.empty() && note.digest != missingNote) return true;
  if (offline_ || note.isRecent(file)) return false;
  prepareFolder();
  const HttpReply reply = send({.method = "HEAD", .url = file.url, .access = file.access},
                               {[] {}, [](std::string_view) {}, [](std::uint64_t) {}});
  // A signed URL that a server redirects to may hold for GET alone.
  if (reply.status == 405 || reply.status == 501 || reply.status == 403) return download(file, copy, false);
  if (meansAbsent(file, reply.status)) {
    noteAbsence(file, copy, reply.status, false);
    return false;
  }
  if (reply.status != 200) refuseStatus(file.url, reply, file.access);
  Note{std::string(presentNote)}.write(copy, file);
  return true;
}

std::vector<std::optional<std::string>> Fetcher::fetchAll(std::span<const RemoteFile> files,
                                                          std::string_view activity) const {
  std::vector<std::optional<std::string>> copies(files.size());
  std::size_t done = 0;
  forEachInParallel(files.size(), transfersAtOnce, [&](std::size_t at) {
    copies[at] = fetch(files[at]);
    if (!activity.empty()) reporter_.advance(activity, done, files.size());
  });
  return copies;
}

}  // namespace farsolve
