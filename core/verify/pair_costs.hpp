// The costs of the problems whose distances lie in [0, 1], derived from the user's graph.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/verify/multipliers.hpp"
#include "trifix/problem.hpp"

namespace trifix::verification {

/// The pair with the later node `v` costs apart * x + together * (1 - x).
struct PairCost {
  Node v = 0;
  double apart = 0;
  double together = 0;
};

/// The user's objective is offset + factor * (the sum of all costs).
struct PairCosts {
  std::vector<std::vector<PairCost>> rows;  ///< For each node, sorted by `v`.
  /// A pair that is in no row costs repulsion * mass[u] * mass[v] * (1 - x).
  double repulsion = 0;
  std::vector<double> mass;
  Real offset = 0;
  std::vector<Real> offset_of_node{};  ///< These add up to the offset. Empty for all 0.
  Real offset_size = 0;                ///< The size of the terms of the offset, which may cancel.
  Real factor = 1;
  /// The share of its size by which the formula of a cost, or a sum of weights, may be off.
  Real cost_error = 0;
  bool others_are_apart = false;  ///< A pair that is in no row must be at distance 1.
};

/// Each edge costs its weight times x, and other pairs nothing.
PairCosts edge_costs(const Graph& graph);
PairCosts deletion_costs(const Graph& graph);
PairCosts clustering_costs(const Clustering& problem);
PairCosts modularity_costs(const Modularity& problem);

/// The costs among some nodes, given in order, that have no attractive pair with any other node.
PairCosts costs_among(const PairCosts& costs, std::span<const Node> nodes);

/// Costs on the first nodes of classes, such that some clustering of those nodes costs no more than
/// the best one of all nodes. `first` gives the first node of each node's class. Nothing if it is
/// malformed, or other pairs must be apart.
std::optional<PairCosts> costs_of_classes(const PairCosts& costs, std::span<const Node> first);

}  // namespace trifix::verification
