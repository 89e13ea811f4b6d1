#include "core/problems/jaccard.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "parallel/first_touch.hpp"
#include "parallel/loops.hpp"

namespace trifix {
namespace {

double similarity(double index, const Clustering& settings) {
  const double excess = index - settings.jaccard_delta;
  return std::log((1 + excess) / (1 - excess));
}

double pair_weight(double index, bool adjacent, const Clustering& settings) {
  const double score = similarity(index, settings);
  if (index == 0 && !settings.jaccard_as_printed) return score;
  const bool attracts = score > 0 || (score == 0 && adjacent);
  return attracts ? score + settings.jaccard_epsilon : score - settings.jaccard_epsilon;
}

// One thread's count of common neighbours.
class Overlaps {
 public:
  explicit Overlaps(const Adjacency& graph) : graph_(graph), common_(graph.nodes()) {}

  // The nodes within two steps of u, in any order.
  std::vector<Node>& around(Node u) {
    for (const Node v : near_) common_[v] = 0;
    near_.clear();
    common_[u] = 1;
    for (const Node v : graph_.neighbours(u)) {
      common_[v] = kAdjacent;
      near_.push_back(v);
    }
    for (const Node middle : graph_.neighbours(u)) {
      for (const Node v : graph_.neighbours(middle)) {
        if (common_[v]++ == 0) near_.push_back(v);
      }
    }
    common_[u] = 0;
    return near_;
  }

  // Reading the counts in order is cheaper than sorting, once many of them are set.
  void sort() {
    if (near_.size() * 32 < common_.size()) {
      std::ranges::sort(near_);
      return;
    }
    std::size_t found = 0;
    for (Node v = 0; found < near_.size(); ++v) {
      near_[found] = v;
      found += common_[v] != 0 ? 1 : 0;
    }
  }

  [[nodiscard]] double weight(Node u, Node v, const Clustering& settings) const {
    const auto common = static_cast<double>(common_[v] & ~kAdjacent);
    const auto degrees = static_cast<double>(graph_.degree(u) + graph_.degree(v));
    return pair_weight(common / (degrees - common), (common_[v] & kAdjacent) != 0, settings);
  }

 private:
  static constexpr Node kAdjacent = 1U << 31;

  const Adjacency& graph_;
  std::vector<Node> common_;
  std::vector<Node> near_;
};

}  // namespace

SignedGraph jaccard_weights(const Adjacency& graph, const Clustering& settings) {
  SignedGraph result{.listed = {},
                     .repulsion = -pair_weight(0, false, settings),
                     .mass = std::vector<double>(graph.nodes(), 1)};
  Adjacency& listed = result.listed;
  parallel::PerThread<Overlaps> workspaces;
  const auto for_nodes = [&](const auto& body) {
    parallel::for_ranges(graph.nodes(), 32, [&](std::size_t begin, std::size_t end) {
      Overlaps& overlaps = workspaces.local(graph);
      for (auto u = static_cast<Node>(begin); u < end; ++u) body(u, overlaps, overlaps.around(u));
    });
  };
  listed.start.resize(std::size_t{graph.nodes()} + 1);
  for_nodes(
      [&](Node u, Overlaps&, const std::vector<Node>& near) { listed.start[u + 1] = near.size(); });
  std::partial_sum(listed.start.begin(), listed.start.end(), listed.start.begin());
  parallel::resize(listed.targets, listed.start.back());
  parallel::resize(listed.values, listed.start.back());
  for_nodes([&](Node u, Overlaps& overlaps, const std::vector<Node>& near) {
    overlaps.sort();
    std::size_t arc = listed.start[u];
    for (const Node v : near) {
      listed.targets[arc] = v;
      listed.values[arc++] = overlaps.weight(u, v, settings);
    }
  });
  return result;
}

}  // namespace trifix
