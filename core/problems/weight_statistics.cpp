#include "core/problems/weight_statistics.hpp"

#include <cmath>

namespace trifix {

double typical_size(std::span<const double> weights) {
  constexpr std::size_t kEnoughSamples = 4096;
  const std::size_t widest = 1 + weights.size() / kEnoughSamples;
  for (const std::size_t stride : {widest, std::size_t{1}}) {
    double logarithms = 0;
    double count = 0;
    for (std::size_t index = 0; index < weights.size(); index += stride) {
      if (weights[index] == 0) continue;
      logarithms += std::log(std::abs(weights[index]));
      ++count;
    }
    if (count > 0) return std::exp(logarithms / count);
  }
  return 1;
}

bool whole_weights(const Graph& graph) {
  double total = 0;
  for (const Edge& edge : graph.edges) {
    if (edge.weight != std::trunc(edge.weight)) return false;
    total += std::abs(edge.weight);
  }
  return total < 0x1p52;
}

double attainable(double bound, bool whole) {
  return whole ? std::ceil(bound) : bound;
}

}  // namespace trifix
