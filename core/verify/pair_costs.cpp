#include "core/verify/pair_costs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "core/verify/blocks.hpp"
#include "core/verify/graph.hpp"
#include "parallel/loops.hpp"

namespace trifix::verification {
namespace {

PairCost signed_cost(Node v, double weight) {
  return {v, std::max(weight, 0.0), std::max(-weight, 0.0)};
}

constexpr Real kFormulaError = 4 * std::numeric_limits<double>::epsilon();

PairCosts no_costs(std::size_t nodes, double repulsion) {
  return {std::vector<std::vector<PairCost>>(nodes), repulsion, std::vector<double>(nodes, 1)};
}

/// Gives each edge the cost cost_of(u, neighbour).
template <typename CostOf>
PairCosts costs_on_edges(const Graph& graph, double repulsion, const CostOf& cost_of) {
  PairCosts costs = no_costs(graph.nodes, repulsion);
  const Neighbours rows = neighbours_of(graph, true);
  for (Node u = 0; u < graph.nodes; ++u) {
    for (const Neighbour& edge : rows[u]) {
      costs.rows[u].push_back(cost_of(u, edge));
      const bool exact = static_cast<double>(edge.positive) == edge.positive &&
                         static_cast<double>(edge.negative) == edge.negative &&
                         edge.weight() == edge.positive - edge.negative;
      if (!exact) costs.cost_error = kFormulaError;
    }
  }
  return costs;
}

PairCosts listed_costs(const Graph& graph) {
  return costs_on_edges(graph, 0, [](Node, const Neighbour& edge) {
    return PairCost{edge.v, static_cast<double>(edge.positive), static_cast<double>(edge.negative)};
  });
}

PairCosts log_odds_costs(Graph graph) {
  for (Edge& edge : graph.edges) {
    const double p = std::min(std::max(edge.weight, kLeastProbability), 1 - kLeastProbability);
    edge.weight = std::log(p / (1 - p));
  }
  PairCosts costs = listed_costs(graph);
  costs.cost_error = kFormulaError;
  return costs;
}

double jaccard_weight(const Clustering& problem, double overlap, bool adjacent) {
  const double shifted = overlap - problem.jaccard_delta;
  const double score = std::log((1 + shifted) / (1 - shifted));
  if (overlap == 0 && !problem.jaccard_as_printed) return score;
  const bool attracts = score > 0 || (score == 0 && adjacent);
  return score + (attracts ? problem.jaccard_epsilon : -problem.jaccard_epsilon);
}

std::vector<PairCost> jaccard_row(const Clustering& problem, const Neighbours& graph, Node u) {
  // Each later node stands here once for each common neighbour, and once more if it is adjacent.
  std::vector<Node> reached;
  for (const Neighbour& middle : graph[u]) {
    if (middle.v > u) reached.push_back(middle.v);
    const std::vector<Neighbour>& row = graph[middle.v];
    for (auto next = row.rbegin(); next != row.rend() && next->v > u; ++next) {
      reached.push_back(next->v);
    }
  }
  std::sort(reached.begin(), reached.end());
  std::vector<PairCost> row;
  for (auto first = reached.begin(); first != reached.end();) {
    const Node v = *first;
    const auto last = std::upper_bound(first, reached.end(), v);
    const bool adjacent = has_neighbour(graph[u], v);
    const auto common = static_cast<double>(last - first - (adjacent ? 1 : 0));
    const double either = static_cast<double>(graph[u].size() + graph[v].size()) - common;
    row.push_back(signed_cost(v, jaccard_weight(problem, common / either, adjacent)));
    first = last;
  }
  return row;
}

}  // namespace

PairCosts edge_costs(const Graph& graph) {
  return costs_on_edges(graph, 0, [](Node, const Neighbour& edge) {
    return PairCost{edge.v, edge.weight()};
  });
}

PairCosts deletion_costs(const Graph& graph) {
  PairCosts costs = edge_costs(graph);
  costs.others_are_apart = true;
  return costs;
}

PairCosts clustering_costs(const Clustering& problem) {
  if (problem.weights == Weights::listed) return listed_costs(problem.graph);
  if (problem.weights == Weights::log_odds) return log_odds_costs(problem.graph);
  if (problem.weights == Weights::jaccard) {
    const Neighbours graph = neighbours_of(problem.graph, false);
    PairCosts costs = no_costs(graph.size(), -jaccard_weight(problem, 0, false));
    parallel::for_each(graph.size(), [&](std::size_t u) {
      costs.rows[u] = jaccard_row(problem, graph, static_cast<Node>(u));
    });
    costs.cost_error = kFormulaError;
    return costs;
  }
  const bool unit = problem.weights == Weights::unit;
  return costs_on_edges(problem.graph, unit ? 1 : problem.lambda, [&](Node, const Neighbour& edge) {
    return PairCost{edge.v, unit ? 1 : 1 - problem.lambda};
  });
}

// With w = A - resolution d d' / 2m, m times the modularity is the sum of w over the pairs that are
// together, plus half of the diagonal. That sum is all the positive w less the disagreements. A
// loop stands twice on the diagonal of A.
PairCosts modularity_costs(const Modularity& problem) {
  const Node nodes = problem.graph.nodes;
  std::vector<Real> sums(nodes);
  for (Node u = 0; u < problem.self_loops.size(); ++u) sums[u] = 2 * problem.self_loops[u];
  const std::vector<Real> diagonal = sums;
  for (const auto& [u, v, weight] : problem.graph.edges) {
    sums[u] += weight;
    sums[v] += weight;
  }
  const std::vector<double> degrees(sums.begin(), sums.end());
  const auto twice_total = static_cast<double>(std::accumulate(sums.begin(), sums.end(), Real{0}));
  const double repulsion = problem.resolution / twice_total;
  PairCosts costs = costs_on_edges(problem.graph, repulsion, [&](Node u, const Neighbour& edge) {
    return signed_cost(edge.v, edge.weight() - repulsion * (degrees[u] * degrees[edge.v]));
  });

  costs.cost_error = kFormulaError;
  costs.mass = degrees;
  costs.factor = -2 / static_cast<Real>(twice_total);
  for (Node u = 0; u < nodes; ++u) {
    Real ideal = (diagonal[u] - repulsion * (degrees[u] * degrees[u])) / 2;
    for (const PairCost& pair : costs.rows[u]) ideal += pair.apart;
    costs.offset += costs.offset_of_node.emplace_back(-costs.factor * ideal);
  }
  costs.offset_size = 1 + problem.resolution;
  return costs;
}

PairCosts costs_among(const PairCosts& costs, std::span<const Node> nodes) {
  PairCosts own = no_costs(nodes.size(), costs.repulsion);
  own.factor = costs.factor;
  own.cost_error = costs.cost_error;
  Real mass = 0;
  for (std::size_t place = 0; place < nodes.size(); ++place) {
    const Node u = nodes[place];
    mass += own.mass[place] = costs.mass[u];
    if (!costs.offset_of_node.empty()) own.offset += costs.offset_of_node[u];
    for (const auto& [v, apart, together] : costs.rows[u]) {
      const Node other = place_among(nodes, v);
      if (other < nodes.size()) own.rows[place].push_back({other, apart, together});
    }
  }
  // Only modularity has an offset, and there all masses add up to -2 / factor.
  own.offset_size = costs.offset_size * mass * std::abs(costs.factor) / 2;
  return own;
}

// Take any labels, and give each class the label of a random member. With the least cost of any
// pair between two classes for all of those pairs, the expected cost is at most that of the labels.
// So this holds for any classes, and loses nothing if their members are alike.
std::optional<PairCosts> costs_of_classes(const PairCosts& costs, std::span<const Node> first) {
  const std::size_t nodes = costs.rows.size();
  if (first.size() != nodes || costs.others_are_apart) return {};
  std::vector<double> sizes(nodes);
  std::vector<double> least_mass = costs.mass;
  for (Node u = 0; u < nodes; ++u) {
    if (first[u] > u || first[first[u]] != first[u]) return {};
    ++sizes[first[u]];
    least_mass[first[u]] = std::min(least_mass[first[u]], costs.mass[u]);
  }
  struct Least {
    double apart = HUGE_VAL;
    double together = HUGE_VAL;
    double pairs = 0;
  };
  std::vector<std::map<Node, Least>> between(nodes);
  PairCosts own = costs;
  own.cost_error += kFormulaError;
  for (Node u = 0; u < nodes; ++u) {
    own.mass[u] = sizes[u] * least_mass[u];
    for (const auto& [v, apart, together] : std::exchange(own.rows[u], {})) {
      const double unavoidable = std::min(apart, together);
      own.offset += costs.factor * unavoidable;
      own.offset_size += std::abs(costs.factor * unavoidable);
      if (first[u] == first[v]) continue;
      Least& least = between[std::min(first[u], first[v])][std::max(first[u], first[v])];
      least = {std::min(least.apart, apart - unavoidable),
               std::min(least.together, together - unavoidable), least.pairs + 1};
    }
  }
  for (Node u = 0; u < nodes; ++u) {
    for (auto [v, least] : between[u]) {
      const double pairs = sizes[u] * sizes[v];
      if (least.pairs < pairs)
        least = {0, std::min(least.together, costs.repulsion * (least_mass[u] * least_mass[v]))};
      own.rows[u].push_back({v, pairs * least.apart, pairs * least.together});
    }
  }
  return own;
}

}  // namespace trifix::verification
