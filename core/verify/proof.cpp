#include "core/verify/proof.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/verify/tree.hpp"

namespace trifix::verification {
namespace {

constexpr double kUnderflow = std::numeric_limits<double>::min();

Recomputed recompute(const Formulation& problem, const Multipliers& duals) {
  const Figure safe = problem.bound(duals, Lean::down);
  return {safe.value, problem.bound(duals, Lean::up).value, safe.size, safe.doubt};
}

// Takes the flow's bound if that is the better one.
void add_flow(const Formulation& problem, const StateReader& certificate, Proof& proof) {
  const Properties properties = problem.properties();
  const RoutedFlow flow = route_flow(certificate, properties.nodes);
  if (flow.faults == 0 && flow.rounds == 0) return;
  const std::optional<Figure> safe =
      flow.faults > 0 ? std::nullopt : problem.flow_bound(flow, Lean::down);
  if (!safe) {
    ++proof.faults;
    return;
  }
  const Real strongest = problem.flow_bound(flow, Lean::up).value_or(*safe).value;
  Recomputed& lp = proof.lp;
  if (stronger_by(safe->value, lp.safe, properties) > 0) lp.safe = safe->value;
  if (stronger_by(strongest, lp.strongest, properties) > 0) lp.strongest = strongest;
  lp.size = std::max(lp.size, safe->size);
}

void add_tightened(const Formulation& problem, const StateReader& certificate, Proof& proof) {
  const Properties properties = problem.properties();
  const Multipliers tight(certificate, "tightened/", properties.nodes,
                          {properties.perimeters, properties.in_unit_box});
  proof.tightened_faults = tight.faults;
  if (tight.faults > 0) return;
  const Recomputed other = recompute(problem, tight);
  if (stronger_by(other.safe, proof.lp.safe, properties) > 0) proof.for_labels = other;
  proof.for_labels.size = std::max(other.size, proof.lp.size);
}

// The solver may know less than a tree proves, as an open leaf has its parent's proof and bound.
void add_tree(const Formulation& problem, const StateReader& certificate, Proof& proof) {
  const Properties properties = problem.properties();
  const std::optional<Recomputed> tree = bound_of_tree(problem, certificate);
  proof.tree_faults = tree ? 0 : 1;
  Recomputed& best = proof.for_labels;
  if (!tree || stronger_by(tree->strongest, best.strongest, properties) <= 0) return;
  best.strongest = tree->strongest;
  if (const Real gain = stronger_by(tree->safe, best.safe, properties); gain > 0) {
    best.safe = tree->safe;
    best.doubt += gain;
  }
}

}  // namespace

Proof prove(const Formulation& problem, const StateReader& certificate) {
  const Properties properties = problem.properties();
  Proof proof;
  {
    const Multipliers duals(certificate, "", properties.nodes, {properties.perimeters, false});
    proof.faults = duals.faults;
    if (proof.faults > 0) return proof;
    proof.positive = duals.positive;
    proof.lp = recompute(problem, duals);
  }
  if (certificate.has("flow/batches")) add_flow(problem, certificate, proof);
  proof.for_labels = proof.lp;
  if (certificate.has("tightened/dual_scale")) add_tightened(problem, certificate, proof);
  if (certificate.has("tree/0/pairs")) add_tree(problem, certificate, proof);
  return proof;
}

double gap_to(Real value, Real bound, const Properties& problem) {
  if (value == bound) return 0;
  return static_cast<double>(
      stronger_by(value, bound, problem) /
      std::max({std::abs(value), std::abs(bound), static_cast<Real>(problem.gap_floor)}));
}

bool is_optimal(const Figure& score, Real bound, const Properties& problem) {
  if (problem.unit == 0) return gap_to(score.value, bound, problem) <= kOptimalGap + kAgreement;
  return stronger_by(score.value, bound, problem) + score.lost < problem.unit;
}

bool bound_fits(double stored, const Recomputed& proven, const Properties& problem) {
  // The solver moves a bound to the safe side by less than these shares of its size.
  constexpr double kMargin = 2e-11;
  constexpr double kMarginPerNode = 1e-14;
  constexpr double kLastDigits = 8 * std::numeric_limits<double>::epsilon();
  const Real margin = (kMargin + kMarginPerNode * problem.nodes) * proven.size + kUnderflow;
  return stronger_by(stored, proven.strongest, problem) <= kLastDigits * std::abs(stored) &&
         stronger_by(proven.safe, stored, problem) <= margin + proven.doubt;
}

bool figure_fits(double stored, const Figure& recomputed) {
  const Real allowed = kAgreement * recomputed.size + recomputed.doubt + kUnderflow;
  return std::abs(stored - recomputed.value) <= allowed;
}

}  // namespace trifix::verification
