#include "core/active/sweep.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/active/sweep.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/highway.h>

// The code is scalar, as each step may depend on the one before. Compiling it for each target still
// saves the register copies of the baseline instruction set.
HWY_BEFORE_NAMESPACE();
namespace trifix::HWY_NAMESPACE {

template <Family kFamily>
void sweep(std::span<Constraint> constraints, Cell* cells, double lower, double upper) {
  const auto distance = [&](const Cell& cell) HWY_ATTR {
    const double raised = cell.value > lower ? cell.value : lower;
    return raised < upper ? raised : upper;
  };
  const auto prefetch = [&](const Constraint& coming) HWY_ATTR {
    __builtin_prefetch(cells + coming.a, 1);
    __builtin_prefetch(cells + coming.b, 1);
    __builtin_prefetch(cells + coming.c, 1);
  };
  const auto project = [&](Constraint& constraint) HWY_ATTR {
    Cell& a = cells[constraint.a];
    Cell& b = cells[constraint.b];
    Cell& c = cells[constraint.c];
    const Cell old_a = a;
    const Cell old_b = b;
    const Cell old_c = c;
    const double excess = violation<kFamily>(distance(a), distance(b), distance(c));
    const double step = dual_step(constraint.dual, excess, a.mobility + b.mobility + c.mobility);
    constraint.dual += step;
    a.value = old_a.value - step * old_a.mobility;
    b.value = old_b.value - kShortSign<kFamily> * step * old_b.mobility;
    c.value = old_c.value - kShortSign<kFamily> * step * old_c.mobility;
  };

  // A task is short and starts cold, so its first records and cells are asked for all at once.
  constexpr std::size_t kLookAhead = 24;
  constexpr std::size_t kFirstRecords = 128;
  const std::size_t ahead = std::min(kLookAhead, constraints.size());
  for (std::size_t index = 0; index < std::min(constraints.size(), kFirstRecords); index += 2) {
    __builtin_prefetch(&constraints[index], 1);
  }
  for (const Constraint& coming : constraints.first(ahead)) prefetch(coming);
  for (std::size_t index = ahead; index < constraints.size(); ++index) {
    prefetch(constraints[index]);
    project(constraints[index - ahead]);
  }
  for (Constraint& constraint : constraints.last(ahead)) project(constraint);
}

void sweep_constraints(Family family, std::span<Constraint> constraints, Cell* cells, double lower,
                       double upper) {
  if (family == Family::triangle) {
    sweep<Family::triangle>(constraints, cells, lower, upper);
  } else {
    sweep<Family::perimeter>(constraints, cells, lower, upper);
  }
}

}  // namespace trifix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trifix {

HWY_EXPORT(sweep_constraints);

void sweep_constraints(Family family, std::span<Constraint> constraints, Cell* cells, double lower,
                       double upper) {
  HWY_DYNAMIC_DISPATCH(sweep_constraints)(family, constraints, cells, lower, upper);
}

}  // namespace trifix
#endif
