// Small programs over the metric cone, solved by GLPK in exact arithmetic.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "trifix/problem.hpp"

namespace trifix::test {

struct Tangent {
  double value = 0;
  double slope = 0;
};

/// Minimise costs'x + the sum, or else the largest, of curve(pair, x), over metrics within the
/// rows.
struct MetricProgram {
  Node nodes = 0;
  std::vector<double> costs;
  std::vector<LinearRow> rows{};
  std::function<Tangent(std::size_t, double)> curve{};  ///< Convex and never negative, or empty.
  bool largest = false;
  double reach = 1;  ///< The first tangents touch at 0 and here.

  /// Adds a row for each pair.
  void limit_all(double lower, double upper);
};

/// Encloses the optimum. The ends meet unless a curve is strictly convex.
struct Bracket {
  double low = 0;
  double high = 0;
};

/// Empty if the program is infeasible.
std::optional<Bracket> minimise(const MetricProgram& program);

}  // namespace trifix::test
