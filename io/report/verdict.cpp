#include "io/report/verdict.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/solve/score_labels.hpp"
#include "io/input/text/joined.hpp"
#include "trifix/settings.hpp"

namespace trifix::io {
namespace {

std::string stall(const RunRecord& run) {
  const Summary& summary = run.result.summary;
  const Options& options = run.options;
  std::vector<std::string> reached;
  const auto add = [&](std::string_view name, double value, double wanted) {
    const std::string shortfall = value <= wanted ? "" : fmt::format(" and not {:.3g}", wanted);
    reached.push_back(fmt::format("{} {:.3g}{}", name, value, shortfall));
  };
  if (summary.regularized && !run.result.history.empty()) {
    add("duality gap", std::abs(run.result.history.back().gap), options.gap);
    add("violation", summary.regularized->max_violation, options.violation);
  } else {
    add("gap", summary.gap, options.gap);
  }
  if (options.objective_gap || options.exact) {
    add("objective_gap", summary.objective_gap.value_or(kUnknown),
        options.objective_gap.value_or(0));
  }
  return fmt::format(
      "The run stalled: it reached {}. More passes would not help; the result is valid.",
      joined(reached, ", "));
}

}  // namespace

std::string label_quality(const Problem& problem, const Summary& summary) {
  const std::string_view solution = runs::problem_info(problem).solution;
  if (summary.proven_optimal) {
    return fmt::format("The {} is proven optimal{}.", solution,
                       has_discrete_scores(problem) ? "" : " to within 1e-9");
  }
  const double bound = summary.objective_bound.value_or(summary.bound);
  return fmt::format("The {} is within {:.4g} ({:.3g}%) of the best possible.", solution,
                     std::abs(summary.objective.value_or(kUnknown) - bound),
                     100 * summary.objective_gap.value_or(kUnknown));
}

std::vector<std::string> verdict(const RunRecord& run) {
  const Summary& summary = run.result.summary;
  std::vector<std::string> sentences;
  if (summary.objective) sentences.push_back(label_quality(run.problem, summary));
  if (summary.status == Status::stalled) sentences.push_back(stall(run));
  return sentences;
}

}  // namespace trifix::io
