// Finds rows on two sets that a matrix violates: for each pair its worst triangle, and longer rows
// by tabu search (Glover 1989). It works in whole numbers, so the width of the vectors changes
// nothing.
#pragma once

#include "core/data/random.hpp"
#include "core/semidefinite/dense_rows.hpp"

namespace trifix {

/// A class's number must fit beside a sum in one 32-bit key.
inline constexpr std::size_t kMostDenseClasses = 2048;

struct DenseSeparation {
  SetRows candidates;  ///< A short row is wanted more than a long one with the same violation.
  double steps = 0;
};

struct RowSearch {
  Polytope polytope;
  const SetRows&
      held;  ///< Some searches start from these rows, and the others from random classes.
  std::size_t searches;
  std::size_t most_members;
  Random random;
};

/// `point` is a lower triangle within the box.
DenseSeparation separate_dense(const FloatMatrix& point, const RowSearch& search);

}  // namespace trifix
