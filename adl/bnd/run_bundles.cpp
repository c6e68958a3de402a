#include "adl/bnd/run_bundles.hpp"

#include <fmt/format.h>

#include "adl/osgi/spaces.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/placed.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::bnd {
namespace {

constexpr const char* key = "-runbundles";

/// As bnd writes it, with a range that admits every qualifier of the version.
std::string entryFor(const Bundle& bundle) {
  const std::string version = osgi::canonicalVersion(bundle.version);
  const std::vector<std::string_view> parts = split(version, '.');
  return fmt::format("{0};version='[{1}.{2}.{3},{1}.{2}.{4})'", bundle.name, parts[0], parts[1], parts[2],
                     std::stoull(std::string(parts[2])) + 1);
}

/// In bnd's usual spelling: single quotes, and none around a word.
std::string textOf(const Entry& entry) {
  std::string text = entry.name;
  const auto add = [&](const std::string& name, const std::string& value) {
    const bool isWord = std::ranges::all_of(value, [](char c) { return isLetter(c) || isDigit(c) || c == '.'; });
    text += fmt::format(";{0}={1}{2}{1}", name, isWord ? "" : "'", value);
  };
  for (const Attribute& attribute : entry.parameters.attributes) add(attribute.name, osgi::valueText(attribute));
  for (const auto& [name, value] : entry.parameters.directives) add(name + ":", value);
  return text;
}

bool admits(const Entry& entry, const Bundle& bundle) {
  const std::string_view version = entry.parameters.value("version");
  if (entry.name != bundle.name || version == "file") return false;
  return version.empty() || isAnyVersion(version) || placed(entry.file, entry.parameters.line, [&] {
           return Range::parse(osgi::toRange(version)).admits(VersionOrder::osgi, bundle.version);
         });
}

/// bnd takes the lowest version that an entry admits, so each entry is given the lowest that is left. Those that say
/// `latest` or `snapshot` come last, and take the highest.
std::vector<bool> pair(const std::vector<Entry>& entries, std::vector<Bundle>& unlisted) {
  std::vector<bool> isKept(entries.size());
  for (const bool isLoose : {false, true}) {
    for (std::size_t at = 0; at < entries.size(); ++at) {
      if (isAnyVersion(entries[at].parameters.value("version")) != isLoose) continue;
      const auto found = std::ranges::find_if(unlisted, [&](const Bundle& each) { return admits(entries[at], each); });
      isKept[at] = found != unlisted.end();
      if (isKept[at]) unlisted.erase(found);
    }
    std::ranges::reverse(unlisted);
  }
  return isKept;
}

}  // namespace

RunBundles listBundles(const Instructions& instructions, std::span<const Bundle> bundles) {
  std::vector<Bundle> unlisted(bundles.begin(), bundles.end());
  std::ranges::sort(unlisted, [](const Bundle& left, const Bundle& right) {
    return left.name != right.name ? left.name < right.name
                                   : compareVersions(VersionOrder::osgi, left.version, right.version) < 0;
  });
  const Property* property = instructions.find(key);
  const std::vector<Entry> entries = property == nullptr ? std::vector<Entry>() : instructions.entries(*property);
  const std::vector<bool> isKept = pair(entries, unlisted);

  RunBundles list;
  std::vector<std::string> lines;
  for (std::size_t at = 0; at < entries.size(); ++at)
    (isKept[at] ? lines : list.removed).push_back(textOf(entries[at]));
  const auto nameIn = [](std::string_view line) { return takeUntil(line, ';'); };
  const bool isSorted = std::ranges::is_sorted(lines, {}, nameIn);
  for (const Bundle& bundle : unlisted) lines.push_back(list.added.emplace_back(entryFor(bundle)));
  // Bundles start in this order, so one that the author chose stays.
  if (isSorted) std::ranges::stable_sort(lines, {}, nameIn);
  list.instruction =
      lines.empty() ? fmt::format("{}:", key) : fmt::format("{}: \\\n\t{}", key, fmt::join(lines, ",\\\n\t"));
  return list;
}

std::string withBundles(const Instructions& instructions, const std::string& file, std::string_view bytes,
                        const RunBundles& list) {
  const std::vector<Property> own = parseProperties(std::string(bytes), file);
  const auto last = std::ranges::find(own.rbegin(), own.rend(), key, &Property::key);
  if (const Property* counting = instructions.find(key); counting != nullptr && counting->file != file) {
    throw InputError({counting->file, counting->line},
                     fmt::format("{} takes its {} from here; write them into this file, or remove them", file, key));
  }
  if (!isAscii(list.instruction)) throw InputError({file}, fmt::format("its {} hold letters beyond ASCII", key));
  return withProperty(bytes, last == own.rend() ? nullptr : &*last, list.instruction);
}

}  // namespace farsolve::bnd
