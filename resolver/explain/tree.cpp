#include "resolver/explain/tree.hpp"

#include <fmt/format.h>

#include "resolver/catalog/bindings.hpp"
#include "resolver/catalog/wording.hpp"
#include "resolver/explain/spelling.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

using Group = std::vector<PackageId>;

// Up to this many ways to fail are each spelt out; more are folded.
constexpr std::size_t mostBranches = 3;

// Each costs a look at every name of the catalog.
constexpr std::size_t mostSpellings = 20;

template <class KeyOf>
std::vector<Group> groupBy(const Group& packages, KeyOf keyOf) {
  std::vector<Group> groups;
  std::map<std::string, std::size_t> positions;
  for (const PackageId id : packages) {
    const auto [entry, isNew] = positions.try_emplace(keyOf(id), groups.size());
    if (isNew) groups.emplace_back();
    groups[entry->second].push_back(id);
  }
  return groups;
}

/// The others are told in sentences of their own.
bool hasPredicate(const Rule& rule) { return rule.type != Rule::nogood && rule.type != Rule::wiring; }

class ProofDrawer {
 public:
  ProofDrawer(const Slice& slice, const Core& core, Graph& graph)
      : slice_(slice), core_(core), catalog_(slice.task().catalog()), graph_(graph) {
    for (const Statement& statement : core.statements) {
      const Rule::Type type = slice.rule(statement.clauses.front()).type;
      bool isOneVersion = type == Rule::oneVersion;
      if (type == Rule::conflict) {
        const Link conflict(slice, core, statement.clauses);
        isOneVersion = conflict.type() == Rule::oneVersion;
        for (const PackageId victim : isOneVersion ? Group() : conflict.objects())
          objectors_.insert(victim, conflict.rule().package);
      }
      if (type == Rule::requested || type == Rule::installed || type == Rule::held || isOneVersion) {
        const Link& root = roots_.emplace_back(slice, core, statement.clauses);
        if (isOneVersion) loneNames_.insert(catalog_[root.rule().package].name());
        continue;
      }
      for (const sat::ClauseId clause : statement.clauses) {
        cited_[catalog_[slice.rule(clause).package]->owner].push_back({&statement.topic, clause});
      }
    }
    std::ranges::stable_sort(roots_, {}, &Link::type);
  }

  std::vector<TreeLine> draw() && {
    for (const Link& root : roots_) {
      pending_.push_back({.link = root});
      // A stack of our own, since a chain may be as long as the catalog.
      while (!pending_.empty()) {
        const Item item = std::move(pending_.back());
        pending_.pop_back();
        const auto before = std::ssize(pending_);
        item.link ? drawLink(item, *item.link) : drawGroup(item, item.text);
        std::reverse(pending_.begin() + before, pending_.end());
      }
    }
    for (const auto& [from, link] : clashes_) markClash(from, link);
    return std::move(lines_);
  }

 private:
  struct Citation {
    const std::string* topic;
    sat::ClauseId clause;
  };

  /// A line still to be drawn: a link after a text, or else a text about a group of packages, which may be empty.
  struct Item {
    std::size_t depth = 0;
    std::optional<Link> link;
    std::string text;
    Group group;
    Where where;
    std::size_t parent = noId;  // in the picture
    Graph::Style style = Graph::Style::strong;
    std::string edge;
    bool joinsLink = false;  // if its group says only one thing, that goes on the same line
  };

  [[nodiscard]] std::span<const Citation> citedOf(PackageId id) const {
    const auto found = cited_.find(id);
    return found == cited_.end() ? std::span<const Citation>() : found->second;
  }

  [[nodiscard]] std::string fateOf(PackageId id) const {
    std::vector<std::string> parts;
    for (const auto& [topic, clause] : citedOf(id)) {
      const Rule& rule = slice_.rule(clause);
      parts.push_back(*topic);
      if (rule.type == Rule::defect || rule.type == Rule::shadowed) parts.emplace_back(catalog_[id].name());
    }
    sortUnique(parts);
    return fmt::format("{}", fmt::join(parts, "\n"));
  }

  /// Packages that fail alike: versions of a name always, and different names when there are many.
  [[nodiscard]] std::vector<Group> fold(const Group& packages) const {
    std::vector<Group> groups;
    for (const Group& versions : groupBy(packages, [&](PackageId id) { return std::string(catalog_[id].name()); })) {
      const std::vector<Group> alike = groupBy(versions, [&](PackageId id) { return fateOf(id); });
      groups.insert(groups.end(), alike.begin(), alike.end());
    }
    if (groups.size() <= mostBranches) return groups;
    const std::vector<Group> acrossNames = groupBy(packages, [&](PackageId id) { return fateOf(id); });
    return acrossNames.size() < groups.size() ? acrossNames : groups;
  }

  std::size_t addNode(std::string label, Graph::Mark mark) {
    const auto [entry, isNew] = nodeOfLabel_.try_emplace(label, graph_.nodes.size());
    if (isNew) graph_.nodes.push_back({std::move(label), mark});
    return entry->second;
  }

  void drawGroup(const Item& item, std::string text) {
    std::size_t node = noId;
    if (!item.group.empty()) {
      node = addNode(foldPackages(catalog_, item.group), item.depth == 0 ? Graph::Mark::askedFor : Graph::Mark::plain);
      if (item.parent != noId) graph_.edges.push_back({item.parent, node, item.style, item.edge});
    }
    std::vector<std::string_view> topics;
    std::map<std::string_view, std::vector<sat::ClauseId>> clauses;
    bool explainedBefore = false;
    for (const PackageId id : item.group) {
      if (!nodeOfPackage_.insert(id, static_cast<std::uint32_t>(node)).second) {
        explainedBefore |= !citedOf(id).empty();
        continue;
      }
      for (const auto& [topic, clause] : citedOf(id)) {
        if (clauses[*topic].empty()) topics.emplace_back(*topic);
        clauses[*topic].push_back(clause);
      }
    }
    if (explainedBefore) text += topics.empty() ? " (see above)" : " (for some, see above)";
    const bool joins = item.joinsLink && topics.size() == 1 && !explainedBefore &&
                       hasPredicate(slice_.rule(clauses[topics[0]].front()));
    if (!joins) lines_.push_back({item.depth, text, item.where});
    for (const std::string_view topic : topics) {
      pending_.push_back({.depth = item.depth + (joins ? 0 : 1),
                          .link = Link(slice_, core_, clauses[topic]),
                          .text = joins ? text + " " : "",
                          .parent = node});
    }
  }

  /// A link that shares the line of its subjects agrees with them in number.
  [[nodiscard]] std::string predicateOf(const Item& item, const Link& link) const {
    return item.text.empty() ? link.predicate() : link.predicate(takesPlural(catalog_, link.subjects()));
  }

  void drawLink(const Item& item, const Link& link) {
    if (link.type() == Rule::requested || link.type() == Rule::requirement) return drawNeed(item, link);
    if (link.type() == Rule::installed || link.type() == Rule::held) return drawInstalled(link);
    std::string text = item.text + predicateOf(item, link);
    if (link.type() == Rule::conflict) {
      const std::string victims = foldPackages(catalog_, link.objects());
      if (!isByName(catalog_, link.alternatives(), link.objects())) text += ", provided by " + victims;
    }
    lines_.push_back({item.depth, std::move(text), link.where()});
    for (TreeLine& line : link.chains())
      lines_.push_back({item.depth + 1 + line.depth, std::move(line.text), std::move(line.where)});
    clashes_.emplace_back(item.parent, link);
  }

  void drawInstalled(const Link& link) {
    drawGroup({.group = link.subjects()}, link.sentence());
    Group successors = link.objects();
    std::erase(successors, link.subjects().front());
    for (const Group& group : fold(successors)) {
      pending_.push_back({.depth = 1,
                          .text = "could give way to " + foldPackages(catalog_, group),
                          .group = group,
                          .parent = nodeOfPackage_.find(link.subjects().front()),
                          .style = Graph::Style::optional,
                          .edge = "could give way to"});
    }
  }

  void drawNeed(const Item& item, const Link& link) {
    const bool isRequest = link.type() == Rule::requested;
    const bool byName = isByName(catalog_, link.alternatives(), link.objects());
    const std::string heading = isRequest ? link.sentence() : predicateOf(item, link);
    Group fresh = link.objects();
    Group drawn;
    std::erase_if(fresh, [&](PackageId id) {
      const bool isDrawn = byName && nodeOfPackage_.has(id) && !citedOf(id).empty();
      if (isDrawn) drawn.push_back(id);
      return isDrawn;
    });
    std::vector<Group> groups = fold(fresh);
    if (!drawn.empty()) groups.push_back(std::move(drawn));
    const std::string& lead = item.text;
    const NearMisses misses = link.nearMisses();
    Item child{.depth = item.depth + 1, .parent = item.parent, .style = link.style(), .edge = heading};

    if (groups.size() == 1 && byName && misses.lines.empty()) {
      child.depth = item.depth;
      child.group = groups.front();
      child.where = link.where();
      return drawGroup(child, lead + inlineHeading(link, heading) + (isRequest ? "" : objectionTo(child.group)));
    }
    lines_.push_back({item.depth, lead + heading, link.where()});
    if (isRequest) {
      child.parent = addNode(heading, groups.empty() ? Graph::Mark::cause : Graph::Mark::askedFor);
      child.edge.clear();
    } else if (groups.empty()) {
      graph_.edges.push_back({item.parent, addNode(misses.gap, Graph::Mark::cause), link.style(), heading});
    }
    for (const Group& group : groups) {
      const bool plural = takesPlural(catalog_, group);
      child.group = group;
      child.text = foldPackages(catalog_, group) + (byName ? "" : plural ? " provide it" : " provides it");
      child.joinsLink = byName;
      if (isSecondVersion(group))
        child.text += fmt::format(", but another version of {} is needed too", catalog_[group.front()].name());
      child.text += objectionTo(group);
      pending_.push_back(child);
    }
    for (const std::string& line : misses.lines) pending_.push_back({.depth = child.depth, .text = line});
    if (groups.empty() && misses.lines.empty() && !isRequest && !link.alternatives().empty()) {
      const Atom& atom = link.alternatives().front();
      const std::string spelling = spellings_++ < mostSpellings ? likelySpelling(catalog_, atom) : "";
      const std::string text = namesPackages(atom.space) ? "no source has it" : "nothing provides it";
      pending_.push_back(
          {.depth = child.depth,
           .text = spelling.empty() ? text : fmt::format("{}; did its author mean {}?", text, spelling)});
    }
    if (groups.empty() && !isRequest) drawBinders(link, child.depth);
  }

  void drawBinders(const Link& link, std::size_t depth) {
    const PackageView package = catalog_[link.rule().package];
    const Group binders = bindersOf(catalog_, package, package.requirements()[link.rule().index]);
    if (binders.empty()) return;
    pending_.push_back(
        {.depth = depth,
         .text = foldPackages(catalog_, binders) + " would bind it, but no plan takes a composite for that"});
  }

  /// Whether all that is wrong with these packages is that their name has another version in the proof.
  [[nodiscard]] bool isSecondVersion(const Group& group) const {
    return std::ranges::all_of(group, [&](PackageId id) {
      return citedOf(id).empty() && !objectors_.has(id) && loneNames_.contains(catalog_[id].name());
    });
  }

  /// For a branch that ends at the victims of a conflict, which another branch states.
  [[nodiscard]] std::string objectionTo(const Group& group) const {
    const auto isVictim = [&](PackageId id) { return citedOf(id).empty() && objectors_.has(id); };
    if (!std::ranges::all_of(group, isVictim)) return "";
    return fmt::format(", but {} rules that out", catalog_[objectors_.find(group.front())].name());
  }

  /// With one branch, the need and what meets it share a line.
  [[nodiscard]] std::string inlineHeading(const Link& link, const std::string& heading) const {
    std::string packages = foldPackages(catalog_, link.objects());
    const bool endsHere = isSecondVersion(link.objects());
    if (link.type() == Rule::requested) return endsHere || link.target().role == Target::floor ? heading : packages;
    if (link.need() == packages || endsHere || link.isFolded()) return heading;
    if (link.alternatives().size() == 1 && link.alternatives().front().range.empty()) {
      return heading.substr(0, heading.size() - link.need().size()) + packages + link.wishNote();
    }
    return link.objects().size() > mostBranches ? heading : fmt::format("{}: {}", heading, packages);
  }

  void markClash(std::size_t from, const Link& link) {
    if (from != noId) graph_.nodes[from].mark = Graph::Mark::cause;
    std::vector<std::size_t> others;
    const bool isName = link.type() == Rule::oneVersion;
    for (const PackageId id : isName ? catalog_.named(catalog_[link.rule().package].name()) : link.objects()) {
      if (nodeOfPackage_.has(id)) appendOnce(others, nodeOfPackage_.find(id));
    }
    if (isName && !others.empty()) from = others.front();
    for (const std::size_t other : others) {
      graph_.nodes[other].mark = Graph::Mark::cause;
      if (other != from) graph_.edges.push_back({from, other, Graph::Style::conflict, link.predicate()});
    }
    if (link.rule().keepsOut() || (link.type() == Rule::nogood && others.empty())) {
      graph_.edges.push_back({from, addNode(link.sentence(), Graph::Mark::cause), Graph::Style::conflict, ""});
    }
  }

  const Slice& slice_;
  const Core& core_;
  const Catalog& catalog_;
  Graph& graph_;
  std::vector<Link> roots_;
  std::set<std::string_view> loneNames_;
  IdMap objectors_;  // a victim of a conflict -> a package that declares it
  std::map<PackageId, std::vector<Citation>> cited_;
  std::vector<Item> pending_;
  std::vector<TreeLine> lines_;
  std::vector<std::pair<std::size_t, Link>> clashes_;
  IdMap nodeOfPackage_;
  std::size_t spellings_ = 0;
  std::map<std::string, std::size_t> nodeOfLabel_;
};

}  // namespace

std::vector<TreeLine> drawProof(const Slice& slice, const Core& core, Graph& graph) {
  return ProofDrawer(slice, core, graph).draw();
}

}  // namespace farsolve
