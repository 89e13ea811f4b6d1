// The relaxation of a tree's node with a semidefinite block.
//
// The matrix z of any labels is positive semidefinite, so any such matrix S is one more multiplier
// beside those of the rows. They are found by the alternating direction method, as in MADAM (Hrga
// and Povh 2021): a few sweeps over the rows, and then a projection onto the semidefinite cone.
// Nodes that the domain joins are contracted into one class, so the matrix shrinks down the tree.
#pragma once

#include "core/tree/node_relaxation.hpp"

namespace trifix {

/// About the work of a root's first few rounds, or nothing if the model has too many nodes.
std::optional<double> steps_to_try_dense(const Model& model);

/// The model must outlive the factory.
NodeFactory dense_node_factory(const Model& model);

}  // namespace trifix
