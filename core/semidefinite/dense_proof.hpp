// Turns the multipliers of a dense relaxation into a proof.
//
// The relaxation works in single precision, and its matrix is only nearly semidefinite. So the
// multipliers and a factor of the matrix are rounded to whole multiples of powers of two, and the
// bound is worked out anew from those. Their sums and products are then exact.
#pragma once

#include "core/semidefinite/dense_rows.hpp"
#include "core/tree/leaf_proof.hpp"

namespace trifix {

struct DenseProof {
  double least = 0;  ///< No labels in the domain cost less, in the terms that the engine minimises.
  Words words{};
};

/// What needs no multipliers: each pair of classes pays the lesser of its two costs.
DenseProof trivial_proof(const ClassCosts& costs);

/// The multipliers of `rows`, and the product of the lower triangle of `factor` with its transpose,
/// count in costs of `unit`, which is a power of four. Rounding them should lose about `loss`, and
/// the larger that is, the shorter is the proof.
DenseProof dense_proof(const ClassCosts& costs, const SetRows& rows, const FloatMatrix& factor,
                       double unit, double loss);

}  // namespace trifix
