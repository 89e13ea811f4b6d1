#include "core/lagrangian.hpp"

namespace trifix {
namespace {

// Some optimum lies in [0, cap], even where the engine does not enforce that.
Term within_cap(Term term, const Traits& traits) {
  term.lower = std::max(term.lower, 0.0);
  term.upper = std::min(term.upper, traits.cap);
  return term;
}

double safe_minimum(const Model& model, const PairTable& table, const Forces& forces,
                    double dual_scale, bool objective) {
  const Traits& traits = model.traits();
  const auto total = table.sum<CheckedSum>([&](CheckedSum& sum, std::size_t pair) {
    Term term = model.term_at(table, pair);
    term.ridge = 0;
    if (!objective) term = {.lower = term.lower, .upper = term.upper};
    if (term.curvature == 0) term = within_cap(term, traits);
    const double force = dual_scale * forces.safe_net(pair);
    const double x = term.minimiser(force, traits.shape);
    sum.add(term.value(x, traits.shape));
    sum.add(force * x);
  });
  return total.value + dual_scale * forces.constant -
         (total.error(table.size()) + 2 * forces.constant_error);
}

}  // namespace

double lagrangian_bound(const Model& model, const PairTable& table, const Forces& forces,
                        double dual_scale) {
  return safe_minimum(model, table, forces, dual_scale, true);
}

bool proves_infeasible(const Model& model, const PairTable& table, const Forces& forces) {
  return safe_minimum(model, table, forces, 1, false) > 0;
}

// The multipliers of a regularised problem also balance its ridge, and so are too large for the LP.
// The bound is concave in their scale.
Bound nonnegative_bound(const Model& model, const PairTable& table, const Forces& forces) {
  Bound best{lagrangian_bound(model, table, forces), 1};
  for (int step = 0; model.traits().curved && step < 16; ++step) {
    const double scale = 0.75 * best.dual_scale;
    const double value = lagrangian_bound(model, table, forces, scale);
    if (value <= best.value) break;
    best = {value, scale};
  }
  return best.value > 0 ? best : Bound{0, 0};
}

double regularized_dual(const Model& model, const PairTable& table, const Forces& forces) {
  const Traits& traits = model.traits();
  return forces.constant + table.sum<double>([&](double& sum, std::size_t pair) {
    Term term = model.term_at(table, pair);
    if (traits.shape.power == kInfinity) {  // The residuals are a subgradient of the maximum.
      term.cost += table.residual[pair];
      term.penalty = 0;
    }
    if (term.curvature + term.ridge == 0) term = within_cap(term, traits);
    const double force = forces.pairs[pair].net;
    const double x = term.minimiser(force, traits.shape);
    sum += term.value(x, traits.shape) + term.ridge_value(x) + force * x;
  });
}

}  // namespace trifix
