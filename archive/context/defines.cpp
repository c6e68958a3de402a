#include "archive/context/defines.hpp"

#include <fmt/format.h>

#include <set>

#include "adl/osgi/conditions.hpp"
#include "archive/formats/package_format.hpp"
#include "resolver/model/text.hpp"
#include "resolver/plan/task.hpp"

namespace farsolve {
namespace {

bool hasFilters(const PackageView& package) {
  return !package.formatData().empty() && formatNamed(package.format()).configure != nullptr;
}

bool isInstalled(const ResolveContext& context, PackageId id) {
  return std::ranges::find(context.installed, id, &Installed::id) != context.installed.end();
}

}  // namespace

Defines definesOf(const Policy& policy) {
  Defines defines = policy.defines;
  for (std::string_view time : policy.effective) {
    const std::string key = std::string(osgi::effectivePrefix).append(trimmed(takeUntil(time, ';')));
    std::string skipped(time.substr(std::min(time.find('=') + 1, time.size())));
    std::erase_if(skipped, [](char c) { return isSpace(c) || c == '"' || c == '\''; });
    defines[key] = skipped.empty() ? "-" : skipped;
  }
  return defines;
}

void applyDefines(ResolveContext& context, const RootView& view, std::span<const PackageId> ids,
                  const Defines& defines) {
  const Catalog& catalog = *context.catalog;
  std::map<PackageId, Description> changed;
  for (const PackageId id : ids) {
    if (!hasFilters(catalog[id])) continue;
    Description package = catalog[id].describe();
    const InstalledPackage* installed = isInstalled(context, id) ? view.find(package.name, package.version) : nullptr;
    TextMap properties = installed == nullptr || formatNamed(package.format).followsRequest ? defines : TextMap();
    if (installed != nullptr) properties.insert(installed->properties.begin(), installed->properties.end());
    // Earlier releases recorded nothing for a bundle.
    const bool isRecorded = installed != nullptr && !formatNamed(package.format).followsRequest;
    if (configure(package, properties, isRecorded ? Defaults::none : Defaults::ofHost))
      changed.emplace(id, std::move(package));
  }
  if (changed.empty()) return;

  // A segment tells which source owns a name only among its own packages, so all versions move together.
  std::set<std::string_view> names;
  for (const auto& [id, package] : changed) names.insert(catalog[id].name());
  std::vector<Description> layer;
  for (const std::string_view name : names) {
    for (const PackageId id : catalog.named(name)) {
      layer.push_back(changed.contains(id) ? std::move(changed[id]) : catalog[id].describe());
    }
  }
  layOver(context, std::move(layer));
}

void applyDefines(ResolveContext& context, const RootView& view, const Defines& defines) {
  if (defines.empty() && definesOf(view.defaults()).empty()) return;
  const std::vector<PackageId> all = context.catalog->all();
  applyDefines(context, view, all, defines);
}

void warnOfKeptProperties(const ResolveContext& context, const Request& request, Plan& plan) {
  if (request.policy.defines.empty() || request.command != Command::install || !plan.resolution) return;
  for (const std::string& spec : request.specs) {
    for (const PackageId id : findTarget(context, spec).candidates) {
      if (!isInstalled(context, id) || contains(plan.resolution->outgoing, id)) continue;
      const PackageView view = (*context.catalog)[id];
      Description package = view.describe();
      if (formatNamed(package.format).followsRequest || !configure(package, request.policy.defines)) continue;
      plan.warnings.push_back(fmt::format(
          "{} keeps the properties that it was installed with; remove it first to change them", view.label()));
    }
  }
}

}  // namespace farsolve
