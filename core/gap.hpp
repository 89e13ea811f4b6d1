#pragma once

#include <algorithm>
#include <cmath>

namespace trifix {

/// The distance between two values, relative to the larger of them and `floor`.
inline double relative_gap(double a, double b, double floor) {
  if (a == b) return 0;
  return std::abs(a - b) / std::max({std::abs(a), std::abs(b), floor});
}

}  // namespace trifix
