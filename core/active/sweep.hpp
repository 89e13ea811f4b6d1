#pragma once

#include <span>

#include "core/active/active_set.hpp"

namespace trifix {

/// Projects on each constraint in turn. The box is applied around every step, which amounts to
/// visiting it, with its own multiplier, between any two constraints.
void sweep_constraints(Family family, std::span<Constraint> constraints, Cell* cells, double lower,
                       double upper);

}  // namespace trifix
