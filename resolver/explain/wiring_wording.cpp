#include "resolver/explain/wiring_wording.hpp"

#include <fmt/format.h>

#include "resolver/catalog/wording.hpp"

namespace farsolve {
namespace {

std::string wireText(const Catalog& catalog, const WireRef& wire) {
  const RequirementRecord& requirement = requirementOf(catalog, wire);
  const std::string wish = catalog[wire.package].label() + " " + describe(catalog, requirement);
  if (wire.provider == noId) return wish + ", which stays unwired";
  return fmt::format("{}, wired to {}{}", wish, catalog[wire.provider].label(),
                     wire.providerHost == noId ? "" : " in " + catalog[wire.providerHost].label());
}

void addChain(const Catalog& catalog, const WiringConflict& conflict, std::span<const WireRef> wires,
              PackageId exporter, std::vector<TreeLine>& lines) {
  lines.push_back({0, "from " + catalog[exporter].label() + (exporter == conflict.bundle ? " itself" : ""), {}});
  std::size_t depth = 0;
  PackageId previous = noId;
  for (std::size_t at = 0; at < wires.size(); ++at) {
    const WireRef& wire = wires[at];
    if (at == 0 || wire.package == previous) ++depth;
    previous = wire.provider;
    std::string text = wireText(catalog, wire);
    const RequirementRecord& requirement = requirementOf(catalog, wire);
    if (wire.provider != noId && requirement.visibility <= Visibility::package) {
      const bool endsHere = at + 1 == wires.size() && wire.provider == exporter;
      const PackageView provider = catalog[wire.provider];
      const std::string_view name = provider.text(provider.segment().keys[capabilityOf(catalog, wire).key].name);
      if (name != conflict.javaPackage)
        text += endsHere ? fmt::format(", where it uses {}", conflict.javaPackage) : ", where it uses:";
    }
    lines.push_back({depth, std::move(text), catalog[wire.package].origin(requirement)});
  }
}

}  // namespace

std::string describeWiringConflicts(const Catalog& catalog, std::span<const WiringConflict* const> conflicts) {
  const WiringConflict& conflict = *conflicts.front();
  const std::string bundle = catalog[conflict.bundle].label();
  if (conflict.type == WiringConflict::twoFragments) {
    return fmt::format("the fragments {} and {} cannot both attach to {}", bundle,
                       catalog[conflict.present.back()].label(), catalog[conflict.ownExporter].label());
  }
  if (conflict.type == WiringConflict::withdrawn) {
    return fmt::format(
        "{} cannot get package {} from {} while that imports it from another bundle, which withdraws its export",
        bundle, conflict.javaPackage, catalog[conflict.wires[0].provider].label());
  }
  return fmt::format("{} would see package {} from both {} and {}{}, which a uses constraint forbids", bundle,
                     conflict.javaPackage, catalog[conflict.ownExporter].label(),
                     catalog[conflict.impliedExporter].label(), conflicts.size() > 1 ? " (or another such pair)" : "");
}

std::vector<TreeLine> chainsOf(const Catalog& catalog, const WiringConflict& conflict) {
  std::vector<TreeLine> lines;
  if (conflict.type != WiringConflict::twoSources) return lines;
  addChain(catalog, conflict, std::span(conflict.wires).first(conflict.ownWires), conflict.ownExporter, lines);
  addChain(catalog, conflict, std::span(conflict.wires).subspan(conflict.ownWires), conflict.impliedExporter, lines);
  return lines;
}

}  // namespace farsolve
