// Where the solve of one model stands, as plain numbers. A run of many subproblems adds these up,
// and chooses by them, without waking the solvers.
#pragma once

#include <cmath>

#include "core/model/gap.hpp"
#include "trifix/options.hpp"

namespace trifix {

/// Some labels, as a solution and as a feasible metric.
struct LabelFigures {
  LabelStanding standing{};     ///< Its bound is not rounded. Its score is unknown without labels.
  double as_metric = kUnknown;  ///< The score, unless the metric is too large to count.
};

struct TreeFigures {
  double nodes = 0;  ///< That have been solved.
  double open_nodes = 0;
  double nodes_left = 0;  ///< A guess, which is unknown until a tree has some depth.
  double words = 0;       ///< What the trees store.

  [[nodiscard]] bool exists() const { return nodes > 0 || words > 0; }
  void operator+=(const TreeFigures& other) {
    nodes += other.nodes;
    open_nodes += other.open_nodes;
    nodes_left += other.nodes_left;
    words += other.words;
  }
  void add_to(Summary& summary) const {
    summary.tree_nodes = static_cast<std::uint64_t>(nodes);
    summary.open_nodes = static_cast<std::uint64_t>(open_nodes);
  }
  void add_to(Progress& progress) const {
    progress.tree_nodes = static_cast<std::uint64_t>(nodes);
    progress.open_nodes = static_cast<std::uint64_t>(open_nodes);
    progress.nodes_left = nodes_left;
    progress.tree_bytes = static_cast<std::uint64_t>(words) * sizeof(std::uint32_t);
  }
};

struct Figures {
  double bound = kUnknown;
  double repaired = kUnknown;  ///< The value of the best repaired metric.
  LabelFigures own{};          ///< Of the labels that the run goes on from,
  LabelFigures best{};         ///< and of the best that it has reported.

  double steps = 0;            ///< The work of all passes.
  double certified_duals = 0;  ///< The positive multipliers that `bound` rests on.
  double active_duals = 0;     ///< Those of the last pass.
  double stored_pairs = 0;
  TreeFigures tree{};

  bool lp_stalled = false;
  bool proof_stalled = false;   ///< Also if the trees have spent the budget of `--prove`,
  bool tree_exhausted = false;  ///< or even `--exact` could not go on.
  bool proof_near = false;      ///< See `proof_is_near`.
  bool wants_search = false;    ///< The full search for labels is still to come, and may gain.

  [[nodiscard]] bool ends_proof(const Options& options) const {
    return options.exact ? tree_exhausted : proof_stalled;
  }

  /// The value of the best feasible metric, with these labels among the candidates.
  [[nodiscard]] double relaxation(const LabelFigures& labels) const {
    const bool maximised = labels.standing.maximised;
    return is_better(repaired, labels.as_metric, maximised) || std::isnan(labels.as_metric)
               ? repaired
               : labels.as_metric;
  }

  /// Calls visit(member) for each number and flag, in a fixed order.
  template <typename Visit>
  void for_each(const Visit& visit) {
    for (LabelFigures* const labels : {&own, &best}) {
      auto& [score, error, unit, label_bound, maximised, gap_floor] = labels->standing;
      for (double* const number : {&score, &error, &unit, &label_bound, &gap_floor}) visit(*number);
      visit(maximised);
      visit(labels->as_metric);
    }
    for (double* const number :
         {&bound, &repaired, &steps, &certified_duals, &active_duals, &stored_pairs, &tree.nodes,
          &tree.open_nodes, &tree.nodes_left, &tree.words}) {
      visit(*number);
    }
    for (bool* const flag :
         {&lp_stalled, &proof_stalled, &tree_exhausted, &proof_near, &wants_search})
      visit(*flag);
  }
};

}  // namespace trifix
