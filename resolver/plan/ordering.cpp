#include "resolver/plan/ordering.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "resolver/model/id_map.hpp"

namespace farsolve {
namespace {

/// Tarjan's algorithm, which finds cycles in the order that we want, applied again inside each cycle.
class Sorter {
 public:
  Sorter(std::uint32_t count, const std::vector<Precedence>& precedences)
      : precedences_(precedences), nodes_(count), next_(precedences.size()) {
    for (auto edge = static_cast<std::uint32_t>(precedences.size()); edge-- > 0;) {
      next_[edge] = std::exchange(nodes_[precedences[edge].node].firstEdge, edge);
    }
    order_.reserve(count);
    open_.reserve(count);
    path_.reserve(count);
  }

  void sort(std::span<const std::uint32_t> group, int weakest) {
    for (const std::uint32_t node : group) nodes_[node].visit = unvisited;
    for (const std::uint32_t node : group) {
      if (nodes_[node].visit == unvisited) walk(node, weakest);
    }
  }

  std::vector<std::uint32_t> take() { return std::move(order_); }

 private:
  static constexpr std::uint32_t unvisited = 0;
  static constexpr std::uint32_t placed = noId;

  struct Node {
    std::uint32_t firstEdge = noId;
    std::uint32_t edge = noId;
    std::uint32_t visit = unvisited;
    std::uint32_t lowest = 0;
  };

  void enter(std::uint32_t node) {
    nodes_[node].edge = nodes_[node].firstEdge;
    nodes_[node].visit = nodes_[node].lowest = ++clock_;
    open_.push_back(node);
    path_.push_back(node);
  }

  void walk(std::uint32_t start, int weakest) {
    const std::size_t base = path_.size();
    enter(start);
    while (path_.size() > base) {
      const std::uint32_t current = path_.back();
      Node& node = nodes_[current];
      if (node.edge != noId) {
        const Precedence& edge = precedences_[std::exchange(node.edge, next_[node.edge])];
        if (edge.strength < weakest) continue;
        node.lowest =
            std::min(node.lowest, nodes_[edge.earlier].visit == unvisited ? placed : nodes_[edge.earlier].visit);
        if (nodes_[edge.earlier].visit == unvisited) enter(edge.earlier);
        continue;
      }
      path_.pop_back();
      if (node.lowest == node.visit) {
        placeCycle(current, weakest);
      } else {
        nodes_[path_.back()].lowest = std::min(nodes_[path_.back()].lowest, node.lowest);
      }
    }
  }

  // A cycle's precedences lead only to itself and to what is placed, so it can be sorted on the spot.
  void placeCycle(std::uint32_t head, int weakest) {
    if (open_.back() == head) {
      open_.pop_back();
      nodes_[head].visit = placed;
      order_.push_back(head);
      return;
    }
    const auto first = std::find(open_.rbegin(), open_.rend(), head).base() - 1;
    std::vector<std::uint32_t> cycle(first, open_.end());
    open_.erase(first, open_.end());
    std::ranges::sort(cycle);
    sort(cycle, weakest + 1);
  }

  const std::vector<Precedence>& precedences_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> next_;
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> path_;
  std::vector<std::uint32_t> order_;
  std::uint32_t clock_ = 0;
};

}  // namespace

std::vector<std::uint32_t> orderNodes(std::uint32_t count, const std::vector<Precedence>& precedences) {
  std::vector<std::uint32_t> all(count);
  std::iota(all.begin(), all.end(), 0);
  Sorter sorter(count, precedences);
  sorter.sort(all, Precedence::optional);
  return sorter.take();
}

}  // namespace farsolve
