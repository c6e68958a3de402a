#include "resolver/explain/knot_wording.hpp"

#include <fmt/format.h>

#include "resolver/explain/wording.hpp"

namespace farsolve {
namespace {

std::string wireText(const Catalog& catalog, const Tie& tie) {
  const RequirementRecord& requirement = requirementOf(catalog, tie);
  const std::string wish = catalog[tie.package].label() + " " + describe(catalog, requirement);
  if (tie.provider == noId) return wish + ", which stays unwired";
  return fmt::format("{}, wired to {}", wish, catalog[tie.provider].label());
}

void addChain(const Catalog& catalog, const Knot& knot, std::span<const Tie> ties, PackageId exporter,
              std::vector<TreeLine>& lines) {
  lines.push_back({0, "from " + catalog[exporter].label() + (exporter == knot.bundle ? " itself" : ""), {}});
  std::size_t depth = 0;
  PackageId previous = noId;
  for (std::size_t at = 0; at < ties.size(); ++at) {
    const Tie& tie = ties[at];
    if (at == 0 || tie.package == previous) ++depth;
    previous = tie.provider;
    std::string text = wireText(catalog, tie);
    const RequirementRecord& requirement = requirementOf(catalog, tie);
    if (tie.provider != noId && requirement.sight <= Sight::package) {
      const bool endsHere = at + 1 == ties.size() && tie.provider == exporter;
      const PackageView provider = catalog[tie.provider];
      const std::string_view name = provider.text(provider.segment().keys[capabilityOf(catalog, tie).key].name);
      if (name != knot.javaPackage)
        text += endsHere ? fmt::format(", where it uses {}", knot.javaPackage) : ", where it uses:";
    }
    lines.push_back({depth, std::move(text), catalog[tie.package].origin(requirement)});
  }
}

}  // namespace

std::string describeKnots(const Catalog& catalog, std::span<const Knot* const> knots) {
  const Knot& knot = *knots.front();
  const std::string bundle = catalog[knot.bundle].label();
  if (knot.type == Knot::twoFragments) {
    return fmt::format("the fragments {} and {} cannot both attach to {}", bundle,
                       catalog[knot.ties[1].package].label(), catalog[knot.ties[0].provider].label());
  }
  if (knot.type == Knot::withdrawn) {
    return fmt::format(
        "{} cannot get package {} from {} while that imports it from another bundle, which withdraws its export",
        bundle, knot.javaPackage, catalog[knot.ties[0].provider].label());
  }
  return fmt::format("{} would see package {} from both {} and {}{}, which a uses constraint forbids", bundle,
                     knot.javaPackage, catalog[knot.ownExporter].label(), catalog[knot.impliedExporter].label(),
                     knots.size() > 1 ? " (or another such pair)" : "");
}

std::vector<TreeLine> chainsOf(const Catalog& catalog, const Knot& knot) {
  std::vector<TreeLine> lines;
  if (knot.type != Knot::twoSources) return lines;
  addChain(catalog, knot, std::span(knot.ties).first(knot.ownTies), knot.ownExporter, lines);
  addChain(catalog, knot, std::span(knot.ties).subspan(knot.ownTies), knot.impliedExporter, lines);
  return lines;
}

}  // namespace farsolve
