#include "archive/server/routes.hpp"

#include <fmt/format.h>

#include "archive/formats/static_index.hpp"
#include "archive/formats/xar.hpp"
#include "archive/net/url.hpp"
#include "archive/server/layout.hpp"
#include "archive/server/maven_routes.hpp"
#include "archive/server/messages.hpp"
#include "archive/server/pages.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::string_view mavenRoute = "maven/";

/// A message carries its keys inside, so a stranger's is read too.
constexpr std::uint64_t largestMessage = limits::mebibyte;

std::string plainListing(const ServedIndex& servedIndex) {
  std::string listing;
  for (const PackageSummary& package : servedIndex.packages)
    listing += fmt::format("{}/{}\n", package.name, package.version);
  return listing;
}

}  // namespace

std::optional<std::uint64_t> Routes::admit(const WebRequest& request) const {
  if (request.method != "PUT") return request.method == "POST" ? std::min(largestMessage, limits::request.value()) : 0;
  return keyring_.rightsOf(request.keys()).mayEditAny() ? std::optional(limits::request.value()) : std::nullopt;
}

void Routes::log(const std::string& line) const {
  if (options_.log) options_.log(line);
}

WebReply Routes::answer(const WebRequest& request) try {
  WebReply reply = route(request);
  if (request.method != "GET") log(fmt::format("{} /{}: {}", request.method, request.path, reply.status));
  return reply;
} catch (const InputError& error) {
  return {400, fmt::format("{}\n", error.what())};
} catch (const std::exception& error) {
  log(fmt::format("{} /{} failed: {}", request.method, request.path, error.what()));
  return {500, "the server failed; its log says why\n"};
}

std::string Routes::baseUrlOf(const WebRequest& request) const {
  return locationBelow(options_.publicUrl.empty() ? "http://" + request.header("host") : options_.publicUrl, "");
}

WebReply Routes::route(const WebRequest& request) {
  const std::string& path = request.path;
  if (request.method == "GET" && path == staticIndexName) store_.renewIfDue();
  if (request.method == "GET") return read(request);
  if (request.method == "POST" && path.empty())
    return {200, answerMessage(request, baseUrlOf(request), store_, keyring_)};
  const Rights rights = keyring_.rightsOf(request.keys());
  const bool isPackages = path.substr(0, path.find('/')) == serverLayout::packagesRoute;
  if (request.method == "PUT" && path.starts_with(mavenRoute))
    return putMavenFile(store_, path.substr(mavenRoute.size()), request.body, rights);
  if (request.method == "PUT" && isPackages) return upload(request, rights);
  if (request.method == "DELETE" && isPackages) return withdraw(request, rights);
  return {405, "that method has no meaning here\n"};
}

WebReply Routes::read(const WebRequest& request) const {
  const std::shared_ptr<const ServedIndex> servedIndex = store_.servedIndex();
  const std::string& path = request.path;
  if (path == staticIndexName) {
    const bool isKnown = request.header("if-none-match").find(servedIndex->etag) != std::string::npos;
    return {.status = isKnown ? 304U : 200U,
            .body = isKnown ? "" : servedIndex->index,
            .headers = {{"ETag", servedIndex->etag}, {"Cache-Control", "no-cache"}}};
  }
  if (path.empty()) {
    WebReply reply = request.header("accept").find("text/html") == std::string::npos
                         ? WebReply{200, plainListing(*servedIndex)}
                         : listPage(*servedIndex, request);
    reply.headers["Vary"] = "Accept";
    return reply;
  }
  if (path == "package") return packagePage(*servedIndex, request, baseUrlOf(request), store_.pathOf(""));
  if (path == "style.css") return styleSheet();
  if (path.starts_with(mavenRoute)) return getMavenFile(store_, path.substr(mavenRoute.size()));
  const bool isHosted = !isUrl(path) && std::ranges::count(servedIndex->adverts, path, &Description::location) != 0;
  return isHosted ? download(store_.pathOf(path)) : WebReply{404, "not found\n"};
}

/// `packages/NAME` takes one file, and `packages` a xar of several.
WebReply Routes::upload(const WebRequest& request, const Rights& rights) {
  std::vector<Upload> uploads;
  const auto add = [&](ZipEntry&& file) {
    uploads.push_back(readUpload("./" + std::string(lastSegment(file.name)), std::move(file.bytes)));
  };
  contains(request.path, '/') ? add({request.path, request.body}) : readXar(request.body, "the request", add);
  if (!std::ranges::all_of(uploads, [&](const Upload& each) { return rights.mayPublish(each.advert); }))
    return unauthorised();
  const bool dryRun = request.query.contains("dry-run");
  if (const std::optional<Problem> problem = store_.publish(uploads, dryRun)) return refusal(*problem);
  for (const Upload& each : uploads) {
    if (!dryRun) log(fmt::format("published {} {}", each.advert.name, each.advert.version));
  }
  return {dryRun ? 200U : 201U};
}

WebReply Routes::withdraw(const WebRequest& request, const Rights& rights) {
  const std::shared_ptr<const ServedIndex> servedIndex = store_.servedIndex();
  const std::string spec = request.parameter("spec");
  const Atom atom = parseSpec(spec, [&](std::string_view name) {
    return std::ranges::count(servedIndex->adverts, name, &Description::name) != 0;
  });
  if (!rights.mayEdit(atom.name)) return unauthorised();
  std::vector<ServedIndex::Identity> matches;
  for (const Description& advert : servedIndex->adverts) {
    if (advert.name == atom.name && Range::parse(atom.range).admits(advert.order, advert.version))
      matches.emplace_back(advert.name, advert.version);
  }
  // 1.0 and 1.0.0 are one version to a range, but the very text names just one of them.
  if (const ServedIndex::Identity exact(atom.name, atom.range); contains(matches, exact)) matches = {exact};
  const bool isRepeated = request.query.contains("again");
  const bool isGone = matches.empty() || (isVersion(atom.range) && matches.front().second != atom.range);
  if (isRepeated && isGone && store_.hasRetracted(atom.name, Range::parse(atom.range))) return {};
  if (matches.empty()) return refusal({fmt::format("Cannot retract {}: the server has no such package.", spec)});
  if (matches.size() > 1)
    return refusal({fmt::format("Cannot retract {}: it stands for {} versions; name one.", spec, matches.size())});
  const bool dryRun = request.query.contains("dry-run");
  if (std::optional<Problem> problem = store_.retract(matches.front(), dryRun)) {
    const std::string opening =
        fmt::format("Cannot retract {}: another package needs it. ", trimmed(atom.name + " " + matches.front().second));
    problem->summary.insert(0, opening);
    if (!problem->reasons.empty()) problem->reasons.front().summary.insert(0, opening);
    return refusal(*problem);
  }
  if (!dryRun) log(fmt::format("retracted {} {}", atom.name, matches.front().second));
  return {};
}

}  // namespace farsolve
