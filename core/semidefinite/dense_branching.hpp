// Chooses the pair that a dense node branches on: an undecided one of two heavy classes, on which
// many other pairs depend.
#pragma once

#include <optional>

#include "core/semidefinite/dense_costs.hpp"
#include "core/semidefinite/matrix.hpp"
#include "core/tree/node_relaxation.hpp"

namespace trifix {

/// The matrices are lower triangles, and the weights have a root mean square near 1. `scales` are
/// the roots of the classes' weighted degrees, over their mean. Nothing if no pair is free.
std::optional<NodePair> choose_dense_pair(const ClassCosts& costs, const FloatMatrix& point,
                                          const FloatMatrix& weights,
                                          std::span<const float> scales);

}  // namespace trifix
