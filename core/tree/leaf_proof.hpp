// The multipliers that bound one leaf of a tree, as the bytes that docs/certificate.md defines.
// They name the model's nodes, and hold for all labels. So a node's proof serves its children too.
#pragma once

#include <cstdint>
#include <vector>

#include "core/data/packed_state.hpp"
#include "core/model/multipliers.hpp"

namespace trifix {

/// A lower triangular matrix F, of whole numbers times 2^exponent. The multiplier is F F'.
struct Factor {
  std::vector<Node> nodes{};
  int exponent = 0;
  std::vector<std::int32_t> entries{};  ///< Row by row, with the diagonal.
};

struct LeafProof {
  RowDuals cycles{};
  RowDuals partitions{};  ///< The nodes of S need not come first.
  Factor factor{};
};

/// Triangles and perimeters become cycles.
LeafProof leaf_proof_of(Multipliers multipliers);

/// Rows without a multiplier are left out.
Words encode(const LeafProof& proof);

}  // namespace trifix
