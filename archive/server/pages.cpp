#include "archive/server/pages.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <charconv>

#include "adl/text/decode.hpp"
#include "adl/text/markup.hpp"
#include "archive/net/url.hpp"
#include "resolver/catalog/wording.hpp"
#include "resolver/model/escape.hpp"
#include "resolver/model/lists.hpp"
#include "resolver/model/spec.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::size_t namesPerPage = 50;
constexpr std::size_t mostFiles = 200;
constexpr std::size_t longestTeaser = 200;

std::string text(std::string_view raw) { return escapeMarkup(decodeText(std::string(raw))); }
std::string faint(std::string_view raw) { return fmt::format("<span class=\"faint\">{}</span>", text(raw)); }
std::string link(std::string_view target, std::string_view label) {
  return fmt::format("<a href=\"{}\">{}</a>", text(target), text(label));
}

std::string pageOf(const PackageSummary& package) {
  return fmt::format("package?name={}&version={}", encodePath(package.name), encodePath(package.version));
}

std::string linkTo(const PackageSummary& package, std::string_view label) { return link(pageOf(package), label); }

WebReply page(std::string_view title, std::string_view search, const std::string& content, unsigned status = 200) {
  return {status,
          fmt::format("<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" "
                      "content=\"width=device-width\">"
                      "<title>{}</title><link rel=\"stylesheet\" href=\"style.css\">\n<header><form action=\"./\"><a "
                      "href=\"./\">Packages</a>"
                      "<input type=\"search\" name=\"q\" value=\"{}\" aria-label=\"Search\" placeholder=\"Name, "
                      "interface or description\">"
                      "<button>Search</button></form></header>\n<main>{}</main></html>\n",
                      text(title), text(search), content),
          "text/html; charset=utf-8"};
}

std::string section(std::string_view title, const std::vector<std::string>& items, std::string_view style = "") {
  return items.empty() ? ""
                       : fmt::format("<h2>{}</h2><ul class=\"{}\"><li>{}</li></ul>\n", title, style,
                                     fmt::join(items, "</li><li>"));
}

bool isServed(const ServedIndex& servedIndex, const PackageSummary& package) {
  return std::ranges::any_of(withKey(servedIndex.packages, package.name, &PackageSummary::name),
                             [&](const PackageSummary& each) { return each.version == package.version; });
}

std::vector<std::string> linksTo(const ServedIndex& servedIndex, const std::vector<PackageSummary>& packages,
                                 bool showsOthers) {
  std::vector<std::string> links;
  for (const PackageSummary& package : packages) {
    const std::string label(trimmed(package.name + " " + package.version));
    if (isServed(servedIndex, package) || showsOthers)
      links.push_back(isServed(servedIndex, package) ? linkTo(package, label) : text(label));
  }
  return links;
}

PackageDetails detailsOf(const ServedIndex& servedIndex, const PackageSummary& package) {
  return servedIndex.workspace.show(exactSpec(package.name, package.version), Scope::everywhere).front();
}

std::string rowOf(const ServedIndex& servedIndex, const PackageSummary& package) {
  const std::string teaser = onOneLine(detailsOf(servedIndex, package).about["description"]);
  return fmt::format(
      "<li>{} {}{}<p class=\"faint\">{}</p></li>\n", linkTo(package, package.name),
      faint(package.version + " · " + package.format),
      servedIndex.broken.contains({package.name, package.version}) ? " <span class=\"bad\">cannot be installed</span>"
                                                                   : "",
      text(teaser.size() > longestTeaser ? teaser.substr(0, teaser.rfind(' ', longestTeaser)) + "…" : teaser));
}

std::string explanationOf(const Problem& problem) {
  std::string tree;
  for (const Reason& reason : problem.reasons) {
    for (const TreeLine& line : shortened(reason))
      tree += fmt::format("{:{}}{}\n", "", line.depth * 3, text(line.text));
  }
  return fmt::format("<p class=\"bad\">{}</p>{}", text(problem.summary), tree.empty() ? "" : "<pre>" + tree + "</pre>");
}

std::string aboutOf(const PackageDetails& details) {
  std::string html;
  for (const char* key : {"description", "license", "project", "contact"}) {
    if (!details.about.contains(key)) continue;
    const std::string& value = details.about.at(key);
    const bool isDescription = std::string_view(key) == "description";
    html += fmt::format("<p>{}{}</p>",
                        isDescription ? "" : faint(std::string_view(key) == "license" ? "licence" : key) + " ",
                        !isDescription && isUrl(value) ? link(value, value) : text(value));
  }
  return html;
}

std::vector<std::string> textsOf(std::initializer_list<const std::vector<Relation>*> lists) {
  std::vector<std::string> texts;
  for (const auto* relations : lists) {
    for (const Relation& relation : *relations) texts.push_back(text(relation.text));
  }
  return texts;
}

std::vector<std::string> filesOf(const Description* advert) {
  std::vector<std::string> files;
  if (advert == nullptr) return files;
  for (const PackagedFile& file : std::span(advert->files).first(std::min(advert->files.size(), mostFiles)))
    files.push_back(text(file.path));
  if (advert->files.size() > mostFiles)
    files.push_back(faint(fmt::format("and {} more", advert->files.size() - mostFiles)));
  files.push_back(link(advert->location, "Download") +
                  (advert->size == 0 ? "" : " " + faint(fmt::format("{} bytes", advert->size))));
  return files;
}

/// The day on which the server got a file; nothing for one that is hosted elsewhere.
std::string dateOf(const std::filesystem::path& file) {
  struct stat status {};
  return stat(file.c_str(), &status) == 0 ? fmt::format("{:%F}", fmt::gmtime(status.st_mtime)) : "";
}

std::vector<std::string> factsOf(const Description* advert, const std::filesystem::path& home) {
  std::vector<std::string> facts;
  if (advert == nullptr) return facts;
  if (const std::string date = isUrl(advert->location) ? "" : dateOf(home / advert->location); !date.empty())
    facts.push_back(faint("published") + " " + date);
  if (!advert->digest.empty())
    facts.push_back(fmt::format("{} <code>{}</code>", faint("SHA-256"), text(advert->digest)));
  return facts;
}

/// The package on the left, and on the right the newest version of each name that it can depend on.
std::string pictureOf(const ServedIndex& servedIndex, const PackageSummary& package,
                      std::vector<PackageSummary> needed) {
  constexpr std::size_t mostBoxes = 12;
  constexpr std::size_t rowHeight = 40;
  constexpr std::size_t longestName = 36;
  const auto isNamesake = [](const auto& left, const auto& right) { return left.name == right.name; };
  needed.erase(std::unique(needed.begin(), needed.end(), isNamesake), needed.end());
  if (needed.empty()) return "";
  const auto box = [&](std::size_t x, std::size_t y, const std::string& name) {
    std::size_t start = name.size() > longestName ? name.size() - longestName : 0;
    while (!isUtf8(std::string_view(name).substr(start)) && start < name.size()) ++start;
    return fmt::format(R"(<rect x="{}" y="{}" width="320" height="30" rx="6"/><text x="{}" y="{}">{}{}</text>)", x, y,
                       x + 10, y + 20, start > 0 ? "…" : "", text(name.substr(start)));
  };
  const std::size_t rows = std::min(needed.size(), mostBoxes);
  const std::size_t top = (rows - 1) * rowHeight / 2 + 1;
  std::string shapes = box(1, top, package.name);
  for (std::size_t at = 0; at < rows; ++at) {
    const std::size_t y = at * rowHeight + 1;
    const bool isRest = at + 1 == rows && rows < needed.size();
    shapes += fmt::format(R"(<path d="M321 {0} C370 {0} 370 {1} 420 {1}"/>)", top + 15, y + 15);
    const std::string drawn = box(420, y, isRest ? fmt::format("and {} more", needed.size() - at) : needed[at].name);
    shapes += isRest || !isServed(servedIndex, needed[at])
                  ? drawn
                  : fmt::format(R"(<a href="{}">{}</a>)", text(pageOf(needed[at])), drawn);
  }
  return fmt::format(R"(<svg viewBox="0 0 742 {}" role="img" aria-label="Dependencies">{}</svg>)", rows * rowHeight - 8,
                     shapes);
}

}  // namespace

WebReply listPage(const ServedIndex& servedIndex, const WebRequest& request) {
  const std::string search(trimmed(request.parameter("q")));
  std::vector<PackageSummary> packages = search.empty() ? servedIndex.packages : servedIndex.workspace.search(search);
  std::erase_if(packages, [&](const PackageSummary& package) { return !isServed(servedIndex, package); });
  packages.erase(std::unique(packages.begin(), packages.end(),
                             [](const auto& left, const auto& right) { return left.name == right.name; }),
                 packages.end());
  const std::string asked = request.parameter("page");
  std::size_t number = 1;
  std::from_chars(asked.data(), asked.data() + asked.size(), number);
  const std::size_t last = std::max<std::size_t>(1, (packages.size() + namesPerPage - 1) / namesPerPage);
  number = std::clamp<std::size_t>(number, 1, last);

  std::string html =
      fmt::format("<h1>{} package{}{}</h1><ul class=\"rows\">\n", packages.size(), packages.size() == 1 ? "" : "s",
                  search.empty() ? "" : " " + faint("for “" + search + "”"));
  for (std::size_t at = (number - 1) * namesPerPage; at < std::min(packages.size(), number * namesPerPage); ++at)
    html += rowOf(servedIndex, packages[at]);
  const auto turn = [&](std::size_t to, std::string_view label) {
    return to < 1 || to > last ? "" : link(fmt::format("./?q={}&page={}", encodePath(search), to), label);
  };
  return page("Packages", search,
              fmt::format("{}</ul><nav>{}{}</nav>", html, turn(number - 1, "← Previous"), turn(number + 1, "Next →")));
}

WebReply packagePage(const ServedIndex& servedIndex, const WebRequest& request, const std::string& baseUrl,
                     const std::filesystem::path& home) {
  const auto versions = withKey(servedIndex.packages, request.parameter("name"), &PackageSummary::name);
  const auto package = request.query.contains("version")
                           ? std::ranges::find(versions, request.parameter("version"), &PackageSummary::version)
                           : versions.begin();
  if (package == versions.end()) return page("Not found", "", "<h1>There is no such package</h1>", 404);
  const std::string spec = exactSpec(package->name, package->version);
  const PackageDetails details = detailsOf(servedIndex, *package);
  const Description* advert = servedIndex.advertOf({package->name, package->version});
  const auto problem = servedIndex.broken.find({package->name, package->version});
  std::vector<std::string> siblings;
  for (const PackageSummary& each : versions) {
    const std::string label = each.version.empty() ? "(none)" : each.version;
    siblings.push_back(&each == &*package ? "<b>" + text(label) + "</b>" : linkTo(each, label));
  }
  const std::string command = fmt::format("farsolve repo add catalogue {}\nfarsolve install {}",
                                          shellQuoted(baseUrl + (advert == nullptr ? "maven" : "")), shellQuoted(spec));
  const std::vector<PackageSummary> needed = servedIndex.workspace.dependencies(spec, Scope::everywhere);
  return page(
      package->name, "",
      fmt::format("<h1>{} {}</h1>", text(package->name), faint(package->version + " · " + package->format)) +
          aboutOf(details) +
          (problem == servedIndex.broken.end() ? "<pre>" + text(command) + "</pre>" : explanationOf(problem->second)) +
          section("Versions", siblings, "inline") + section("Provides", textsOf({&details.provides})) +
          section("Requirements", textsOf({&details.requirements, &details.conflicts, &details.replaces})) +
          section("Dependencies", linksTo(servedIndex, needed, true), "inline") +
          pictureOf(servedIndex, *package, needed) +
          section("Dependents", linksTo(servedIndex, servedIndex.workspace.dependents(spec, Scope::everywhere), false),
                  "inline") +
          section("Archive", factsOf(advert, home)) + section("Files", filesOf(advert)));
}

}  // namespace farsolve
