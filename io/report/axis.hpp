// The range of a plot's axis, and its ticks at round numbers.
#pragma once

#include <string>
#include <vector>

namespace trifix::io {

struct Tick {
  double value = 0;
  std::string label;
};

struct Axis {
  double low = 0;
  double high = 1;
  bool logarithmic = false;
  std::vector<Tick> ticks{};

  /// From 0 at `low` to 1 at `high`. Values beyond either end count as that end.
  [[nodiscard]] double fraction(double value) const;
};

/// From `low` to `high`, which are finite, with ticks no closer than `least_step`. An axis over a
/// single value is given some room.
Axis linear_axis(double low, double high, double least_step = 0);
/// The same, widened so that it ends on ticks.
Axis padded_axis(double low, double high, double least_step = 0);
/// From the power of ten at or below `low`, which is positive, to the one at or above `high`.
Axis logarithmic_axis(double low, double high);

}  // namespace trifix::io
