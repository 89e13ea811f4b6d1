#pragma once

#include <span>

#include "core/active/active_set.hpp"

namespace trifix {

struct SweepSettings {
  double lower = 0;
  double upper = 1;
  double over_relaxation = 1;  ///< Steps are this many times Dykstra's; below 2 they still ascend.
};

/// Projects on each constraint in turn. The box is applied around every step, which amounts to
/// visiting it, with its own multiplier, between any two constraints.
void sweep_constraints(Family family, std::span<Constraint> constraints, Cell* cells,
                       const SweepSettings& settings);

}  // namespace trifix
