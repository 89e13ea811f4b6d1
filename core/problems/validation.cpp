#include "core/problems/validation.hpp"

#include <variant>

#include "core/problems/checks.hpp"
#include "core/problems/definition.hpp"

namespace trifix {

using checks::require;
using checks::usable;

void validate(const Options& options) {
  require(options.gap >= 0 && options.gap < 1, "the gap is {}; it must be at least 0 and below 1",
          options.gap);
  require(options.gap > 0 || options.max_passes || options.time_limit,
          "a gap of 0 may never be proven in floating point; give a positive gap, or a limit on "
          "passes or time");
  const double gamma = options.gamma.value_or(1);
  require(gamma > 0 && usable(gamma), "gamma is {}; it must be positive and finite", gamma);
  require(options.violation >= 0, "the violation is {}; it must be at least 0", options.violation);
  require(options.time_limit.value_or(0) >= 0, "the time limit is {}; it must be at least 0",
          options.time_limit.value_or(0));
  const double objective_gap = options.objective_gap.value_or(0);
  require(objective_gap >= 0 && objective_gap < 1,
          "the objective gap is {}; it must be at least 0 and below 1", objective_gap);
  require(!options.regularized || !options.wants_proof(),
          "a proof starts from the solved LP, so it cannot go with the regularised problem");
  require(!options.regularized || options.method != Method::flow,
          "the flow method solves the LP, and not the regularised problem");
  require(!options.labels_only || !(options.regularized || options.wants_proof()),
          "labels alone cannot go with a proof, or with the regularised problem");
  require(!options.exact || options.method != Method::flow,
          "an exact solve branches on the rows of the LP, which the flow method does not have");
  constexpr double kMostEffort = 1e6;
  require(options.effort >= 0 && options.effort <= kMostEffort,
          "the effort is {}; it must be from 0 to {}", options.effort, kMostEffort);
  constexpr int kMostThreads = 4096;
  require(options.threads >= 0 && options.threads <= kMostThreads,
          "the thread count is {}; it must be from 1 to {}, or 0 for the default", options.threads,
          kMostThreads);
}

bool has_flow(const Problem& problem) {
  if (const auto* const own = std::get_if<Clustering>(&problem)) {
    return own->weights == Weights::lambda || own->weights == Weights::unit;
  }
  return std::holds_alternative<Modularity>(problem) ||
         std::holds_alternative<SparsestCut>(problem);
}

void validate(const Problem& problem, const Options& options) {
  validate(options);
  validate(problem);
  require(options.method != Method::flow || has_flow(problem),
          "the flow method solves only modularity, sparsest cut, and clustering with lambda or "
          "unit weights");
  require(!options.exact || !std::holds_alternative<SparsestCut>(problem),
          "sparsest cut has no exact solve; a proof without branching is all that it has");
}

void validate(const Problem& problem) {
  require(node_count(problem) <= kMaxNodes, "there are {} nodes, and the limit is {}",
          node_count(problem), kMaxNodes);
  std::visit([]<typename Kind>(const Kind& own) { Definition<Kind>::check(own); }, problem);
}

Node node_count(const Problem& problem) {
  return std::visit(
      [](const auto& each) {
        if constexpr (requires { each.graph; }) {
          return each.graph.nodes;
        } else {
          return each.nodes;
        }
      },
      problem);
}

}  // namespace trifix
