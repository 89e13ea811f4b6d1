// What a dense node hands to its children, or to itself when it is set aside.
#pragma once

#include "core/data/state.hpp"
#include "core/semidefinite/dense_rows.hpp"

namespace trifix {

struct DenseStart {
  /// The point is the sum of value v v' over the rows v whose values are positive.
  FloatMatrix vectors;
  std::vector<float> values;
  FloatMatrix dual;  ///< The lower triangle of the semidefinite multiplier.
  SetRows rows{};
};

/// All classes are apart, and no multiplier is set.
DenseStart cold_start(std::size_t classes);

/// The multipliers count in costs of `unit`.
void write_dense_start(const DenseStart& start, const ClassCosts& costs, double unit,
                       StateWriter& writer);
/// For the same classes, or for ones that join some of those. Throws `Error` if it is damaged.
DenseStart read_dense_start(const StateReader& reader, const ClassCosts& costs, double unit);

}  // namespace trifix
