#include "core/primal/search/partition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/primal/search/scores.hpp"
#include "parallel/loops.hpp"

namespace trifix::rounding {
namespace {

constexpr std::size_t kArcsPerTask = 16384;

}  // namespace

Labels singletons(Node nodes) {
  Labels labels(nodes);
  std::iota(labels.begin(), labels.end(), 0);
  return labels;
}

std::size_t grain(const Adjacency& graph, std::size_t count) {
  return 1 + count * kArcsPerTask / (graph.targets.size() + graph.start.size());
}

std::vector<double> part_masses(const SignedGraph& graph, const Labels& labels, Node count) {
  std::vector<double> masses(count);
  for (Node u = 0; u < graph.nodes(); ++u) masses[labels[u]] += graph.mass[u];
  return masses;
}

SignedGraph induce(const SignedGraph& graph, const Labels& labels, std::span<const Node> members,
                   const std::vector<Node>& rank) {
  const Adjacency& all = graph.listed;
  const Node own = labels[members.front()];
  SignedGraph part{{}, graph.repulsion, {}};
  Adjacency& kept = part.listed;
  for (const Node u : members) {
    const auto inside =
        std::ranges::count_if(all.neighbours(u), [&](Node v) { return labels[v] == own; });
    kept.start.push_back(kept.start.back() + inside);
    part.mass.push_back(graph.mass[u]);
  }
  kept.targets.resize(kept.start.back());
  kept.values.resize(kept.start.back());
  for (const Node u : members) {
    std::size_t next = kept.start[rank[u]];
    for (std::size_t arc = all.start[u]; next < kept.start[rank[u] + 1]; ++arc) {
      kept.targets[next] = rank[all.targets[arc]];
      kept.values[next] = all.values[arc];
      next += static_cast<std::size_t>(labels[all.targets[arc]] == own);
    }
  }
  return part;
}

std::vector<double> node_costs(const SignedGraph& graph, Labels labels) {
  const Adjacency& listed = graph.listed;
  const Node count = normalise(labels);
  const std::vector<double> masses = part_masses(graph, labels, count);
  std::vector<Node> sizes(count);
  for (const Node label : labels) ++sizes[label];

  const auto cost_at = [&](Node u) {
    const Node own = labels[u];
    double cost = 0;
    double unlisted_mass = masses[own] - graph.mass[u];
    Node unlisted = sizes[own] - 1;
    for (std::size_t arc = listed.start[u]; arc < listed.start[u + 1]; ++arc) {
      const double weight = listed.values[arc];
      // Half of weight + |weight| is its positive part, exactly and without a branch.
      if (labels[listed.targets[arc]] != own) {
        cost += (std::abs(weight) + weight) / 2;
        continue;
      }
      cost += (std::abs(weight) - weight) / 2;
      unlisted_mass -= graph.mass[listed.targets[arc]];
      --unlisted;
    }
    if (unlisted > 0) cost += graph.repulsion * graph.mass[u] * std::max(unlisted_mass, 0.0);
    return cost / 2;
  };
  std::vector<double> costs(labels.size());
  for_nodes(listed, [&](Node u) { costs[u] = cost_at(u); });
  return costs;
}

}  // namespace trifix::rounding
