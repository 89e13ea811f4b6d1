// The bound of one leaf of a tree: the least of the Lagrangian over all distances of 0 or 1 that
// obey the leaf's branchings. The rows and the matrix of its proof hold for all labels, and the
// matrix is semidefinite because it is given as a factor.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/verify/pair_costs.hpp"

namespace trifix::verification {

struct Branching {
  Node u = 0;
  Node v = 0;
  bool apart = false;
};

/// The exact value lies between the two ends.
struct Enclosure {
  Real low = 0;
  Real high = 0;
  Real size = 0;  ///< Of its terms.
};

/// In terms of the sum of the costs, and infinite if no labels obey the branchings. Nothing if the
/// proof is malformed.
std::optional<Enclosure> bound_of_leaf(const PairCosts& costs, bool two_sides,
                                       std::span<const Branching> path,
                                       std::span<const std::uint32_t> proof);

}  // namespace trifix::verification
