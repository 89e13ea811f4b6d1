// Seeded random graphs, and the enumeration that finds their true optima.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "core/data/random.hpp"
#include "trifix/result.hpp"

namespace trifix::test {

/// All pairs, in the order of `pair_index`.
inline std::vector<std::pair<Node, Node>> all_pairs(Node nodes) {
  std::vector<std::pair<Node, Node>> pairs;
  for (Node u = 0; u < nodes; ++u) {
    for (Node v = u + 1; v < nodes; ++v) pairs.emplace_back(u, v);
  }
  return pairs;
}

struct WeightLaw {
  double scale = 1;
  double orders = 0;    ///< Magnitudes are spread over this many powers of ten.
  double negative = 0;  ///< The share of negative weights.

  double draw(Random& random) const {
    const double size = scale * std::pow(10, orders * random.between(-0.5, 0.5));
    return random.between(0, 1) < negative ? -size : size;
  }
};

inline Graph random_graph(Node nodes, double density, const WeightLaw& law, Random& random) {
  Graph graph{nodes, {}};
  for (const auto& [u, v] : all_pairs(nodes)) {
    if (random.between(0, 1) < density) graph.edges.push_back({u, v, law.draw(random)});
  }
  return graph;
}

/// Groups of `size` consecutive nodes, each pair of which is an edge with probability `density`,
/// and one edge from each node to anywhere.
inline Graph planted_graph(Node nodes, Node size, double density, Random& random) {
  Graph graph{nodes, {}};
  for (Node u = 0; u < nodes; ++u) {
    for (Node v = u - u % size; v < u; ++v) {
      if (random.between(0, 1) < density) graph.edges.push_back({v, u, 1});
    }
    const Node far = random.below(nodes);
    if (far / size < u / size) graph.edges.push_back({far, u, 1});
  }
  return graph;
}

/// Each node of a graph becomes a clique, all of whose nodes have its edges.
inline Graph with_twins(const Graph& classes, Node nodes, Random& random) {
  std::vector<std::vector<Node>> members(classes.nodes);
  Graph graph{nodes, {}};
  for (Node u = 0; u < nodes; ++u) {
    std::vector<Node>& own = members[u < classes.nodes ? u : random.below(classes.nodes)];
    for (const Node twin : own) graph.edges.push_back({twin, u, 1});
    own.push_back(u);
  }
  for (const Edge& edge : classes.edges) {
    for (const Node u : members[edge.u]) {
      for (const Node v : members[edge.v]) graph.edges.push_back({u, v, edge.weight});
    }
  }
  return graph;
}

/// Random whole weights of both signs on all pairs of each copy. From about 40 nodes on, clustering
/// it needs a tree.
inline Graph hard_graph(Node nodes, Node copies, Random& random) {
  Graph graph{nodes * copies, {}};
  for (Node first = 0; first < graph.nodes; first += nodes) {
    for (const auto& [u, v] : all_pairs(nodes))
      graph.edges.push_back({first + u, first + v, random.below(201) - 100.0});
  }
  return graph;
}

/// The least cost(labels) over the partitions into at most `most_parts` parts.
template <typename Cost>
double least_over_partitions(Node nodes, Node most_parts, const Cost& cost) {
  Labels labels(nodes);
  double least = std::numeric_limits<double>::infinity();
  const auto can_rise = [&](Node u) {
    return labels[u] + 1 < most_parts &&
           labels[u] <= *std::max_element(labels.begin(), labels.begin() + u);
  };
  while (true) {
    least = std::min<double>(least, cost(labels));
    Node end = nodes;
    while (end > 1 && !can_rise(end - 1)) labels[--end] = 0;
    if (end <= 1) return least;
    ++labels[end - 1];
  }
}

}  // namespace trifix::test
