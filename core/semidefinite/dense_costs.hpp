// A model's costs as a full matrix, and that matrix with the classes of a domain contracted.
#pragma once

#include <vector>

#include "core/model/model.hpp"

namespace trifix {

/// The place of the pair of `row` and an earlier `column` in a lower triangle without its diagonal.
inline std::size_t below_diagonal(std::size_t row, std::size_t column) {
  return row * (row - 1) / 2 + column;
}

/// The nodes that a matrix needs: all but those that a twin stands for.
std::vector<Node> dense_nodes(const Support& support);

struct DenseCosts {
  explicit DenseCosts(const Model& model);

  std::vector<Node> nodes;
  /// By `below_diagonal`: what a pair costs apart if positive, and together if negative. It is
  /// minus infinity if the pair must be apart.
  std::vector<double> weights;
  double total_size = 0;  ///< Of the finite weights.
};

/// The engine's objective within a domain. No cost is negative, so each sum has a small relative
/// error however the weights differ in size.
struct ClassCosts {
  ClassCosts(const DenseCosts& costs, const Domain& domain, const Model& model);

  struct Pair {
    double apart = 0;
    double together = 0;  ///< Infinite if the classes must be apart.
  };

  [[nodiscard]] std::size_t size() const { return first_nodes.size(); }
  [[nodiscard]] const Pair& operator()(std::size_t row, std::size_t column) const {
    return pairs[below_diagonal(row, column)];
  }
  /// The entry of the matrix of labels for two nodes that are apart. Together they have 1.
  [[nodiscard]] float lowest() const { return polytope == Polytope::cuts ? -1 : 0; }

  Polytope polytope;
  std::vector<Node> first_nodes;  ///< Of each class, in increasing order.
  std::vector<double> sizes;      ///< The number of its nodes.
  /// By node of the model: its class, and whether it lies opposite to the first node of that.
  std::vector<Place> places;
  std::vector<Pair> pairs;  ///< Of the first nodes, by `below_diagonal`.
  long double paid = 0;     ///< By the pairs inside the classes.
};

}  // namespace trifix
