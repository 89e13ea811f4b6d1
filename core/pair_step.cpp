#include "core/pair_step.hpp"

namespace trifix {
namespace {

// The value with the last step undone.
double released(const PairTable& table, std::size_t pair) {
  return table.cells[pair].value + table.cells[pair].mobility * table.residual[pair];
}

void settle(PairTable& table, std::size_t pair, double from, double to) {
  table.residual[pair] = (from - to) / table.cells[pair].mobility;
  table.cells[pair].value = to;
}

void project_separately(const Model& model, PairTable& table) {
  const Traits& traits = model.traits();
  table.for_each([&](std::size_t pair) {
    const Term term = model.term_at(table, pair);
    const double speed = table.cells[pair].mobility;
    const double from = released(table, pair);
    const double damping = 1 + speed * traits.deferred * (term.curvature + term.ridge);
    double to = from;
    if (term.penalty > 0) {
      const double error = (from - term.target) / damping;
      to = term.target + traits.shape.shrink(error, speed * term.penalty / damping);
    }
    settle(table, pair, from, term.clamp(to));
  });
}

struct Excess {
  double force = 0;
  double slope = 0;
  std::size_t pairs = 0;

  Excess& operator+=(const Excess& other) {
    force += other.force;
    slope += other.slope;
    pairs += other.pairs;
    return *this;
  }
};

// The level t at which clamping every weighted error to t takes forces that add up to 1. That sum
// is convex and piecewise linear in t, so Newton's method from 0 ends exactly.
double find_level(const Model& model, const PairTable& table) {
  double level = 0;
  for (std::size_t above = table.size() + 1;;) {
    const auto excess = table.sum<Excess>([&](Excess& sum, std::size_t pair) {
      const Term term = model.term_at(table, pair);
      const double error = term.penalty * std::abs(released(table, pair) - term.target);
      if (error <= level) return;
      const double slope = 1 / (table.cells[pair].mobility * term.penalty * term.penalty);
      sum += {slope * (error - level), slope, 1};
    });
    if (excess.force <= 1 || excess.pairs >= above) return level;
    above = excess.pairs;
    level += (excess.force - 1) / excess.slope;
  }
}

void project_on_maximum(const Model& model, PairTable& table) {
  const double level = find_level(model, table);
  table.for_each([&](std::size_t pair) {
    const Term term = model.term_at(table, pair);
    const double from = released(table, pair);
    const double room = term.penalty > 0 ? level / term.penalty : kInfinity;
    settle(table, pair, from, std::clamp(from, term.target - room, term.target + room));
  });
}

}  // namespace

void project_pairs(const Model& model, PairTable& table) {
  if (model.traits().shape.power == kInfinity) {
    project_on_maximum(model, table);
  } else {
    project_separately(model, table);
  }
}

}  // namespace trifix
