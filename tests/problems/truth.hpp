// The true optima of small problems, from their definitions: by GLPK, and by enumeration.
#pragma once

#include <optional>

#include "tests/problems/metric_program.hpp"

namespace trifix::test {

struct Truth {
  std::optional<Bracket> relaxed;  ///< Empty if the problem is infeasible.
  std::optional<double> best{};    ///< Of all labels.
  bool maximised = false;
  double noise = 0;  ///< What rounding errors may change in these figures.
};

Truth find_truth(const Problem& problem);

}  // namespace trifix::test
