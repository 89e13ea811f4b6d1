// What a tree of branchings proves: the worst bound of its leaves. Each branching has both of its
// children, or the tree is refused, so the leaves cover all labels.
#pragma once

#include <optional>

#include "core/verify/proof.hpp"

namespace trifix::verification {

/// Of the arrays under "tree/". Nothing if they are malformed, or no tree can bound this problem.
std::optional<Recomputed> bound_of_tree(const Formulation& problem, const StateReader& certificate);

}  // namespace trifix::verification
