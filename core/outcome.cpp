#include "core/outcome.hpp"

#include "core/gap.hpp"

namespace trifix {
namespace {

RegularizedSummary summarise_regularized(const Model& model, const Certificate& proven,
                                         const QpPoint& point, double value,
                                         std::optional<double> objective) {
  // The dual is at most the regularised optimum, and that at most `factor` times the LP's.
  const std::optional<double> factor = model.ridge_factor();
  const double found = factor ? value : model.report(value);
  const double bound = factor ? std::max(proven.qp_dual, 0.0) / *factor : proven.bound.value;
  const bool maximised = !factor && model.traits().maximised;
  double ratio = maximised ? bound / found : found / bound;
  if (found == bound) ratio = 1;
  if (ratio < 0) ratio = kInfinity;
  return {.qp_dual = proven.qp_dual,
          .qp_primal = point.primal,
          .max_violation = point.violation,
          .approximation_ratio = ratio,
          .a_priori_ratio = model.a_priori_ratio(objective)};
}

std::vector<std::vector<Node>> members_of(const Labels& labels, Node parts) {
  std::vector<std::vector<Node>> members(parts);
  for (Node u = 0; u < labels.size(); ++u) members[labels[u]].push_back(u);
  return members;
}

// Labels are a feasible metric too: 0 within a part. It replaces the repaired one if it is better,
// unless it would take far more memory.
void adopt_if_better(const Model& model, Result& result) {
  Summary& summary = result.summary;
  const double objective = summary.objective.value();
  const bool maximised = model.traits().maximised;
  if (maximised ? objective <= summary.relaxation : objective >= summary.relaxation) return;

  const auto members = members_of(result.labels, summary.clusters.value());
  std::uint64_t together = 0;
  for (const auto& part : members) together += pair_count(static_cast<Node>(part.size()));
  constexpr std::uint64_t kAffordablePairs = 64'000'000;
  if (together > kAffordablePairs + result.distances.values.size()) return;

  const Traits& traits = model.traits();
  Distances& distances = result.distances;
  const auto apart = static_cast<double>(pair_count(traits.nodes) - together);
  distances.unlisted = traits.total ? *traits.total / apart : 1;
  distances.values.assign(together, 0);
  distances.columns.clear();
  for (Node u = 0; u < traits.nodes; ++u) {
    const auto& part = members[result.labels[u]];
    distances.columns.insert(distances.columns.end(), std::ranges::upper_bound(part, u),
                             part.end());
    distances.row_start[u + 1] = distances.columns.size();
  }
  summary.relaxation = objective;
}

void add_labels(const Model& model, Rounded rounded, Result& result) {
  constexpr double kNoGap = 1e-9;
  Summary& summary = result.summary;
  result.labels = std::move(rounded.labels);
  summary.clusters = normalise(result.labels);
  summary.objective = rounded.objective;
  summary.objective_gap = relative_gap(rounded.objective, summary.bound, model.traits().gap_floor);
  summary.proven_optimal = *summary.objective_gap <= kNoGap ||
                           (rounded.whole && std::abs(rounded.objective - summary.bound) < 1);
}

}  // namespace

Summary summarise(const Model& model, const Options& options, Passes& passes) {
  const Progress progress = passes.progress();
  Summary summary{
      .nodes = model.traits().nodes,
      .passes = progress.passes,
      .bound = progress.bound,
      .relaxation = progress.relaxation,
      .gap = relative_gap(progress.relaxation, progress.bound, model.traits().gap_floor),
      .nonzero_duals = progress.nonzero_duals};
  if (options.regularized) {
    summary.regularized =
        summarise_regularized(model, passes.certificate(), passes.last_qp_point(), kUnknown, {});
  }
  return summary;
}

Result conclude(const Model& model, const Options& options, Passes& passes,
                std::optional<double> seconds) {
  const Deadline deadline(seconds);
  Pacer pacer([&](double) { return !deadline.passed(); }, {});
  Result result;
  Summary& summary = result.summary = summarise(model, options, passes);
  Metric metric = passes.final_metric(pacer);
  result.distances = std::move(metric.distances);
  summary.relaxation = model.report(metric.worth.value);
  if (auto rounded = model.round({result.distances, options.seed, deadline, summary.bound})) {
    add_labels(model, std::move(*rounded), result);
    if (!options.regularized) adopt_if_better(model, result);
  }
  summary.gap = relative_gap(summary.relaxation, summary.bound, model.traits().gap_floor);
  if (options.regularized) {
    // A ratio means little at a point that is far from feasible; the stored metric stands in.
    const QpPoint point = passes.qp_point(metric, pacer);
    const double value = point.violation <= options.violation ? point.value : metric.worth.value;
    summary.regularized =
        summarise_regularized(model, passes.certificate(), point, value, summary.objective);
  }
  return result;
}

}  // namespace trifix
