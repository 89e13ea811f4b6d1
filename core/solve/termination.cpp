#include "core/solve/termination.hpp"

#include <cmath>

namespace trifix {
namespace {

Decision stop(Status status) {
  return {Step::stop, status};
}

Decision decide_without_limit(const Standing& now, const Options& options) {
  if (now.infeasible) return stop(Status::infeasible);
  if (options.labels_only) return stop(Status::labels_only);
  if (now.passes == 0) return {Step::lp_pass};
  const std::optional<double>& goal = options.objective_gap;
  if (goal && (now.objective_gap <= *goal || (now.proven && now.discrete))) {
    return stop(Status::converged);
  }
  const bool is_proof_done = now.proven && !now.has_open_parts && !goal;
  if (options.exact && is_proof_done) return stop(Status::converged);
  const bool awaits_proof = now.proof_near && options.gap <= kFineGap;
  if (!now.lp_stalled && (!now.lp_solved || awaits_proof)) return {Step::lp_pass};
  if (options.wants_proof() && !now.proof_stalled && !is_proof_done) {
    return {Step::proof_pass};
  }
  return stop(now.lp_solved && !goal && !options.exact ? Status::converged : Status::stalled);
}

}  // namespace

bool proof_is_near(const LabelStanding& labels, double relaxation, std::span<const double> bounds) {
  if (labels.unit == 0 || labels.proven() || std::abs(relaxation - labels.score) >= labels.unit) {
    return false;
  }
  if (bounds.size() <= kPassesToHalve) return true;
  const double before = bounds[bounds.size() - 1 - kPassesToHalve];
  return std::abs(labels.score - labels.bound) <= std::abs(labels.score - before) / 2;
}

Decision decide(const Standing& standing, const Options& options) {
  const Decision decision = decide_without_limit(standing, options);
  if (decision.step == Step::stop) return decision;
  return decide_inside_pass(standing.passes, decision.step, options);
}

Decision decide_inside_pass(std::uint64_t passes, Step step, const Options& options) {
  if (options.labels_only) return stop(Status::labels_only);
  const bool at_limit = options.max_passes && passes >= *options.max_passes;
  return at_limit ? stop(Status::pass_limit) : Decision{step};
}

// A goal for the labels that is met needs no more search.
bool calls_for_last_search(const Decision& decision, const Options& options) {
  return decision.status == Status::stalled || decision.status == Status::labels_only ||
         (decision.status == Status::converged && !options.objective_gap);
}

}  // namespace trifix
