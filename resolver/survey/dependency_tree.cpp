#include "resolver/survey/dependency_tree.hpp"

#include <fmt/format.h>

#include "resolver/catalog/wording.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

class TreeBuilder {
 public:
  TreeBuilder(const ResolveContext& root, const TreeOptions& options)
      : root_(root), catalog_(*root.catalog), options_(options) {
    std::map<std::pair<PackageId, PackageId>, std::size_t> known;
    for (const Dependency& dependency : dependenciesIn(root)) {
      dependents_[dependency.to].push_back(dependency);
      std::vector<Link>& links = links_[options.invert ? dependency.to : dependency.from];
      const auto [at, isNew] = known.try_emplace({dependency.from, dependency.to}, links.size());
      if (isNew) links.push_back({dependency});
      links[at->second].others += isNew ? 0 : 1;
    }
    for (const auto& [pair, at] : known) below_.insert(options.invert ? pair.first : pair.second);
    for (const Installed& package : root.installed) members_.insert(package.id);
  }

  std::vector<TreeLine> build(std::span<const PackageId> tops) && {
    for (const PackageId id : tops) draw(id);
    if (!tops.empty()) return std::move(lines_);
    for (const Installed& package : root_.installed) {
      if (options_.invert ? !below_.has(package.id) : package.askedFor) draw(package.id);
    }
    // What is left are orphans, and the members of cycles.
    for (const bool takesAny : {false, true}) {
      for (const Installed& package : root_.installed) {
        if (reached_.has(package.id) || (!takesAny && below_.has(package.id))) continue;
        const std::size_t top = lines_.size();
        draw(package.id);
        if (!options_.invert) lines_[top].text += package.held ? " (held)" : " (no asked-for package needs it)";
      }
    }
    return std::move(lines_);
  }

 private:
  struct Link {
    Dependency dependency;
    std::size_t others = 0;  ///< further requirements between the same two packages
  };

  [[nodiscard]] PackageId farEnd(const Link& link) const {
    return options_.invert ? link.dependency.from : link.dependency.to;
  }

  void reach(PackageId top) {
    std::vector<PackageId> pending{top};
    while (!pending.empty()) {
      const PackageId id = pending.back();
      pending.pop_back();
      if (!reached_.insert(id).second) continue;
      for (const Link& link : links_[id]) pending.push_back(farEnd(link));
    }
  }

  void draw(PackageId top) {
    reach(top);
    std::vector<std::pair<const Link*, std::size_t>> pending{{nullptr, 0}};
    while (!pending.empty()) {
      const auto [link, depth] = pending.back();
      pending.pop_back();
      const PackageId id = link == nullptr ? top : farEnd(*link);
      lines_.push_back(link == nullptr ? TreeLine{0, catalog_[id].label()} : lineOf(*link, depth));
      if (noted_.insert(id).second) lines_.back().text += newerVersionsOf(id);
      const std::vector<Link>& links = links_[id];
      if (links.empty() || depth == options_.depth) continue;
      // Under a limit, a branch that was cut short further down is worth drawing again.
      const auto [drawn, isNew] = drawnAt_.try_emplace(id, depth);
      if (!isNew && (!options_.depth || drawn->second <= depth)) {
        lines_.back().text += " (see above)";
        continue;
      }
      drawn->second = depth;
      for (auto each = links.rbegin(); each != links.rend(); ++each) pending.emplace_back(&*each, depth + 1);
    }
  }

  [[nodiscard]] TreeLine lineOf(const Link& link, std::size_t depth) const {
    const Dependency& dependency = link.dependency;
    const PackageView from = catalog_[dependency.from];
    const PackageView to = catalog_[dependency.to];
    std::string text = options_.invert ? fmt::format("{} {}", from.label(), describe(catalog_, *dependency.requirement))
                                       : linkText(catalog_, dependency);
    if (link.others > 0) text += fmt::format(" (and {} more)", link.others);
    if (const std::string wish = lostWishOf(root_, dependency); !wish.empty())
      text += fmt::format(" (its {} lost to {})", wish, askerOf(to));
    return {depth, std::move(text), catalog_[dependency.declarer].origin(*dependency.requirement)};
  }

  /// Whose wish the version of a package is.
  [[nodiscard]] std::string askerOf(const PackageView& package) const {
    for (const Dependency& other : dependents_.at(package.id())) {
      const PackageView from = catalog_[other.from];
      if (from.format() == projectFormat || root_.wishOf(from, package.name()) == package.version())
        return fmt::format("the {} of {}", package.version(), from.label());
    }
    return fmt::format("{}, which was asked for or is managed", package.version());
  }

  /// The newest version that the sources have beyond this one, with the first requirement that rules it out.
  [[nodiscard]] std::string newerVersionsOf(PackageId id) const {
    const PackageView package = catalog_[id];
    const std::vector<PackageId> versions = catalog_.named(package.name());
    const auto newest = std::ranges::find_if(versions, [&](PackageId other) {
      return other == id || (!catalog_[other]->shadowed && !isPreRelease(package->order, catalog_[other].version()));
    });
    if (newest == versions.end() || members_.has(*newest) || package->order != catalog_[*newest]->order) return "";
    const PackageView better = catalog_[*newest];
    const auto found = dependents_.find(id);
    for (const Dependency& each : found == dependents_.end() ? std::span<const Dependency>() : found->second) {
      const auto isBetter = [&](Match match) { return catalog_[match.package]->owner == better.id(); };
      if (!root_.wishOf(catalog_[each.from], package.name()).empty()) return "";
      if (std::ranges::any_of(catalog_.matches(each.requirement->need), isBetter)) continue;
      return fmt::format(" ({} lost: {} {})", better.version(), catalog_[each.from].label(),
                         describe(catalog_, *each.requirement));
    }
    return fmt::format(" ({} is newer)", better.version());
  }

  const ResolveContext& root_;
  const Catalog& catalog_;
  const TreeOptions& options_;
  std::map<PackageId, std::vector<Link>> links_;  // in the direction of drawing
  std::map<PackageId, std::vector<Dependency>> dependents_;
  std::map<PackageId, std::size_t> drawnAt_;
  IdMap below_;
  IdMap members_;
  IdMap reached_;
  IdMap noted_;
  std::vector<TreeLine> lines_;
};

}  // namespace

std::vector<TreeLine> dependencyTree(const ResolveContext& root, std::span<const PackageId> tops,
                                     const TreeOptions& options) {
  return TreeBuilder(root, options).build(tops);
}

}  // namespace farsolve
