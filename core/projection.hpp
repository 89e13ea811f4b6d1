// Dykstra's step at one constraint, which both methods share.
#pragma once

#include <algorithm>

namespace trifix {

/// The two families of constraints on a triplet's sides a, b and c.
enum class Family {
  triangle,   ///< a <= b + c
  perimeter,  ///< a + b + c <= 2
};

constexpr const char* family_name(Family family) {
  return family == Family::triangle ? "triangle" : "perimeter";
}

/// The coefficient of b and of c; that of a is 1.
template <Family kFamily>
inline constexpr double kShortSign = kFamily == Family::triangle ? -1 : 1;

inline constexpr double kPerimeterLimit = 2;

template <Family kFamily>
constexpr double violation(double a, double b, double c) {
  if constexpr (kFamily == Family::triangle) return a - b - c;
  return a + b + c - kPerimeterLimit;
}

/// The change of a multiplier, given the sum of its sides' mobilities (inverse weights). Each side
/// then moves by its coefficient times its mobility times minus this change.
inline double dual_step(double dual, double violation, double mobility) {
  return std::max(violation / mobility, -dual);
}

}  // namespace trifix
