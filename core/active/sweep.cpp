#include "core/active/sweep.hpp"

namespace trifix {
namespace {

template <Family kFamily>
void sweep(std::span<Constraint> constraints, Cell* cells, const SweepSettings settings) {
  constexpr std::size_t kLookAhead = 16;
  const auto distance = [&](const Cell& cell) {
    const double raised = cell.value > settings.lower ? cell.value : settings.lower;
    return raised < settings.upper ? raised : settings.upper;
  };
  for (std::size_t index = 0; index < constraints.size(); ++index) {
    const Constraint& coming = constraints[std::min(index + kLookAhead, constraints.size() - 1)];
    __builtin_prefetch(cells + coming.a, 1);
    __builtin_prefetch(cells + coming.b, 1);
    __builtin_prefetch(cells + coming.c, 1);

    Constraint& constraint = constraints[index];
    const Cell a = cells[constraint.a];
    const Cell b = cells[constraint.b];
    const Cell c = cells[constraint.c];
    const double excess = violation<kFamily>(distance(a), distance(b), distance(c));
    const double step = dual_step(constraint.dual, settings.over_relaxation * excess,
                                  a.mobility + b.mobility + c.mobility);
    constraint.dual += step;
    cells[constraint.a].value = a.value - step * a.mobility;
    cells[constraint.b].value = b.value - kShortSign<kFamily> * step * b.mobility;
    cells[constraint.c].value = c.value - kShortSign<kFamily> * step * c.mobility;
  }
}

}  // namespace

void sweep_constraints(Family family, std::span<Constraint> constraints, Cell* cells,
                       const SweepSettings& settings) {
  if (family == Family::triangle) {
    sweep<Family::triangle>(constraints, cells, settings);
  } else {
    sweep<Family::perimeter>(constraints, cells, settings);
  }
}

}  // namespace trifix
