// The relaxation of a tree's node without a semidefinite block: the engine's own `Relaxation` in
// the node's domain. It suits any size and form of the LP.
#pragma once

#include "core/lp/relaxation.hpp"
#include "core/tree/node_relaxation.hpp"

namespace trifix {

/// The model must outlive the factory.
NodeFactory linear_node_factory(const Model& model);

/// What any relaxation of the model proves, and a start for such a node.
ProvenBound proven_bound_of(Relaxation& relaxation);
void save_linear_start(Relaxation& relaxation, StateWriter& writer);

}  // namespace trifix
