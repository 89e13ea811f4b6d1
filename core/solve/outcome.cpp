// The figures and the result of a `ModelSolver` at a stop.
#include <utility>

#include "core/solve/model_solver.hpp"

namespace trifix {
namespace {

// A run that stops short of its gap repairs its iterate once more. That repair may take this share
// of the time that is left, and the rest is for listing the distances of the best metric.
constexpr double kShareOfLastRepair = 0.5;

}  // namespace

Summary ModelSolver::summary_with(const Metric* metric, ProgressMonitor& monitor) {
  Summary summary{
      .nodes = model_.support->nodes(),
      .passes = passes(),
      .bound = lp_.bound(),
      .relaxation = metric != nullptr ? metric->value.reported : lp_.value(best_value()),
      .parts = 1};
  summary.gap =
      relative_gap(summary.relaxation, summary.bound, model_.objective->traits().gap_floor);
  if (incumbent_ && !std::isnan(incumbent_->best().score)) {
    const ScoredLabels& best = incumbent_->best();
    const LabelStanding labels = label_standing(best.score, prover_.bound());
    summary.objective = best.score;
    summary.clusters = best.clusters;
    summary.objective_bound = labels.bound;
    summary.objective_gap = labels.gap();
    summary.proven_optimal = labels.proven();
    summary.parts_proven = labels.proven() ? 1 : 0;
    prover_.tree_figures().add_to(summary);
  }
  lp_.add_figures(summary, metric, monitor);
  return summary;
}

Summary ModelSolver::summary() {
  ProgressMonitor unhurried;
  return summary_with(nullptr, unhurried);
}

void ModelSolver::keep_rounding_promise(const Metric& metric) {
  const double factor = model_.scoring->rounding_factor();
  if (factor == kInfinity || incumbent_->best().score <= factor * metric.value.reported) return;
  incumbent_->offer(
      model_.search->round([&](Node u, Node v) { return metric.distances(u, v); }, options_.seed));
}

Result ModelSolver::conclude(std::optional<double> seconds) {
  const bool solved = !lp_.in_pass() && lp_.solved(best_value());
  // The regularised objective of a metric is a sum over its rows.
  const bool as_links = incumbent_ && options_.omits_distances() && !options_.regularized;
  return conclude(seconds, as_links ? Listing::links : Listing::rows,
                  !solved && !options_.labels_only);
}

Result ModelSolver::conclude(std::optional<double> seconds, Listing listing, bool repair_again) {
  const Deadline deadline(seconds);
  const Deadline end_of_repair(seconds ? std::optional(kShareOfLastRepair * *seconds) : seconds);
  ProgressMonitor monitor = monitor_until(deadline);
  ProgressMonitor last_repair = monitor_until(end_of_repair);
  if (incumbent_ && std::isnan(incumbent_->best().score)) incumbent_->construct(last_repair);
  if (std::isnan(best_value())) set_up_lp();

  storage_.trim();
  std::optional<Metric> metric =
      lp_.final_metric(best_value(), listing, repair_again ? &last_repair : nullptr, monitor);
  storage_.trim();
  if (metric && incumbent_) keep_rounding_promise(*metric);
  const bool maximised = model_.objective->traits().maximised;
  if (!std::isnan(best_value()) &&
      (!metric || !is_better(metric->value.reported, best_value(), maximised))) {
    metric = {incumbent_->as_metric(incumbent_->best()), {.reported = best_value()}};
  }
  if (!metric) metric = lp_.fall_back(listing);
  lp_.require_uncrossed(metric->value.reported);
  const Summary summary = summary_with(&*metric, monitor);
  return {summary, std::move(metric->distances), labels(), {}};
}

}  // namespace trifix
