#include "core/lagrangian.hpp"

namespace trifix {
namespace {

// Some optimum lies in [0, cap], even where the engine does not enforce that.
Term within_cap(Term term, const Traits& traits) {
  term.lower = std::max(term.lower, 0.0);
  term.upper = std::min(term.upper, traits.cap);
  return term;
}

}  // namespace

double lagrangian_bound(const Model& model, const PairTable& table, const Forces& forces,
                        bool objective) {
  const Traits& traits = model.traits();
  const auto total = table.sum<CheckedSum>([&](CheckedSum& sum, std::size_t pair) {
    Term term = model.term_at(table, pair);
    term.ridge = 0;
    if (!objective) term = {.lower = term.lower, .upper = term.upper};
    if (term.curvature == 0) term = within_cap(term, traits);
    const double force = forces.safe_net(pair);
    const double x = term.minimiser(force, traits.shape);
    sum.add(term.value(x, traits.shape));
    sum.add(force * x);
  });
  return total.value + forces.constant - (total.error(table.size()) + forces.constant_error);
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
