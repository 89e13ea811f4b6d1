#pragma once

#include <span>

#include "trifix/problem.hpp"

namespace trifix {

/// The geometric mean of the sizes of the weights that are not 0, or 1 if there are none.
double typical_size(std::span<const double> weights);

/// Whether all sums of the weights are exact whole numbers.
bool whole_weights(const Graph& graph);

/// The best whole score that a lower bound leaves open, or the bound itself if scores are not
/// whole.
double attainable(double bound, bool whole);

}  // namespace trifix
