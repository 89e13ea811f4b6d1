// Simulated annealing of a clustering with few clusters. A table of the pull of every cluster on
// every node prices a move in constant time.
#pragma once

#include <cstddef>

#include "core/adjacency.hpp"
#include "core/deadline.hpp"
#include "core/rounding/random.hpp"
#include "trifix/result.hpp"

namespace trifix::rounding {

struct Cooling {
  double heat = 0;        ///< The first temperature, over the mean attractive weight.
  std::size_t steps = 0;  ///< The effort, in proposed moves. Moves that are made count extra.
};

/// The labels may come out worse than they went in. Memory is nodes times clusters.
void anneal(const SignedGraph& graph, Labels& labels, const Cooling& cooling, Random& random,
            const Deadline& deadline);

}  // namespace trifix::rounding
