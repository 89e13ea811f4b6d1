// Metrics that need no solver.
#pragma once

#include "tests/support/small_instances.hpp"

namespace trifix::test {

/// Every distance is 1, which tells the rounding nothing.
inline Distances uniform_metric(Node nodes) {
  return {nodes, 1, std::vector<std::uint64_t>(std::size_t{nodes} + 1), {}, {}};
}

/// Lists the pairs for which distance(u, v) is not 1.
template <typename Distance>
Distances make_metric(Node nodes, const Distance& distance) {
  Distances metric = uniform_metric(nodes);
  for (Node u = 0; u < nodes; ++u) {
    for (Node v = u + 1; v < nodes; ++v) {
      if (distance(u, v) == 1) continue;
      metric.columns.push_back(v);
      metric.values.push_back(distance(u, v));
    }
    metric.row_start[u + 1] = metric.values.size();
  }
  return metric;
}

/// 0 inside each group of `size` consecutive nodes, and 1 between groups.
inline Distances group_metric(Node nodes, Node size) {
  return make_metric(nodes, [&](Node u, Node v) { return u / size == v / size ? 0.0 : 1.0; });
}

}  // namespace trifix::test
