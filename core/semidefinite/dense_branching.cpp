#include "core/semidefinite/dense_branching.hpp"

#include <algorithm>
#include <cmath>

namespace trifix {
namespace {

// In a clustering, fixing a pair together changes more than fixing it apart. So the two children
// gain alike where the pair leans this far towards together.
constexpr double kBalanceOfClustering = 0.7;

std::vector<double> masses_of(const FloatMatrix& point, const FloatMatrix& weights,
                              std::span<const float> scales) {
  std::vector<double> ties(scales.size());
  for (std::size_t row = 0; row < scales.size(); ++row) {
    for (std::size_t column = 0; column < row; ++column) {
      const double tie = std::abs(point[row][column]) * (1 + 2 * std::abs(weights[row][column]));
      ties[row] += tie;
      ties[column] += tie;
    }
  }
  for (std::size_t row = 0; row < scales.size(); ++row) {
    const double degree = scales[row] * scales[row];
    ties[row] = degree * (ties[row] + degree) * (ties[row] + degree);
  }
  return ties;
}

}  // namespace

std::optional<NodePair> choose_dense_pair(const ClassCosts& costs, const FloatMatrix& point,
                                          const FloatMatrix& weights,
                                          std::span<const float> scales) {
  const std::vector<double> masses = masses_of(point, weights, scales);
  const double lowest = costs.lowest();
  const double balance = costs.polytope == Polytope::cuts ? 0 : kBalanceOfClustering;
  std::optional<NodePair> best;
  double best_score = -1;
  for (std::size_t row = 0; row < costs.size(); ++row) {
    for (std::size_t column = 0; column < row; ++column) {
      if (std::isinf(costs(row, column).together)) continue;
      // Once all pairs are decided, only rounding errors keep the node open, until its domain fixes
      // every cost. Joining classes gets there soonest, and then parting those that attract.
      const double z = point[row][column];
      const double if_decided = z > 0.5 ? 2e-3 : 1e-3 * (weights[row][column] > 0 ? 1 : 0.01);
      const double doubt =
          std::min((z - lowest) / (balance - lowest), (1 - z) / (1 - balance)) + if_decided;
      const double score = doubt * doubt * doubt * masses[row] * masses[column];
      if (score <= best_score) continue;
      best_score = score;
      best = {costs.first_nodes[column], costs.first_nodes[row]};
    }
  }
  return best;
}

}  // namespace trifix
