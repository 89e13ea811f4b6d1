#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "trifix/link_metric.hpp"
#include "trifix/problem.hpp"

namespace trifix {

enum class Status {
  converged,    ///< The tolerances are met.
  pass_limit,   ///< Stopped by `Options::max_passes`.
  time_limit,   ///< Stopped by `Options::time_limit`.
  interrupted,  ///< Stopped by the callback.
  running,      ///< Not stopped: the status of a periodic checkpoint.
  infeasible,   ///< No metric meets the bounds and rows of a `GeneralProblem`.
  stalled,      ///< A tolerance is not met, and more passes would not help.
  labels_only,  ///< The search for labels is done, as `Options::labels_only` asked.
};

/// Stands for a figure that has not been measured.
inline constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

/// The state of a solve. Inside a pass, the figures are those of the pass before.
struct Progress {
  std::uint64_t passes = 0;  ///< Completed passes.
  double fraction = 0;       ///< The share done of the next pass; 0 just when a pass has ended.
  double seconds = 0;
  double bound = kUnknown;
  double relaxation = kUnknown;
  double gap = kUnknown;  ///< The gap that the stopping rule tests.
  double qp_dual = kUnknown;
  double qp_primal = kUnknown;
  double max_violation = kUnknown;
  std::uint64_t nonzero_duals = 0;
  std::uint64_t stored_pairs = 0;
  double objective = kUnknown;  ///< The score of the best labels so far.
  double objective_bound = kUnknown;
  double objective_gap = kUnknown;
  /// The solver is searching for labels, before the next pass. `fraction` then says nothing more.
  bool searching = false;

  std::uint64_t tree_nodes = 0;  ///< As in `Summary`.
  std::uint64_t open_nodes = 0;
  double nodes_left = kUnknown;  ///< A rough guess at how many more a proof takes.
  std::uint64_t tree_bytes = 0;  ///< What the trees add to a checkpoint.
};

/// The iterate of the paper's regularised problem.
struct RegularizedSummary {
  double qp_dual = kUnknown;
  double qp_primal = kUnknown;
  double max_violation = kUnknown;
  /// The a posteriori guarantee: the iterate's linear objective over a bound on the LP optimum.
  double approximation_ratio = kUnknown;
  /// The guarantee that holds before solving, where the assumptions of its theorem are met.
  std::optional<double> a_priori_ratio{};
};

/// `bound` and `relaxation` enclose the optimum of the relaxed problem however the solve stopped.
/// The bound is a lower one, except for modularity and max cut, which are maximised.
struct Summary {
  Status status = Status::running;
  Node nodes = 0;
  std::uint64_t passes = 0;
  double seconds = 0;
  int threads = 0;
  double bound = kUnknown;
  double relaxation = kUnknown;  ///< The objective of `Result::distances`.
  double gap = kUnknown;
  std::uint64_t nonzero_duals = 0;

  std::optional<double> objective{};  ///< The score of `Result::labels`.
  std::optional<Node> clusters{};
  std::optional<double> objective_gap{};  ///< From `objective` to `objective_bound`, relative.
  bool proven_optimal = false;            ///< The bound leaves no room for better labels.

  std::optional<RegularizedSummary> regularized{};

  /// A proven bound on all labels. It equals `bound` unless a proof improved it.
  std::optional<double> objective_bound{};

  /// The independent parts that the problem was solved in, and those whose labels are proven
  /// optimal. A run file of format 1 or 2 has neither.
  std::optional<Node> parts{};
  std::optional<Node> parts_proven{};

  /// The subproblems of branch and cut that have been solved, and those that wait. A problem
  /// without labels has neither, nor has a run file of format 1 or 2.
  std::optional<std::uint64_t> tree_nodes{};
  std::optional<std::uint64_t> open_nodes{};
};

/// A metric, as the upper triangle in compressed rows, as the links that it follows from, or as
/// both. Row u lists nodes above u, in order.
struct Distances {
  Node nodes = 0;
  double unlisted = 1;                   ///< The distance of every pair that is not listed.
  std::vector<std::uint64_t> row_start;  ///< nodes + 1 offsets into `columns` and `values`.
  std::vector<Node> columns;
  std::vector<double> values;
  std::shared_ptr<const LinkMetric> links{};

  [[nodiscard]] bool has_rows() const { return !row_start.empty(); }
  [[nodiscard]] bool empty() const { return !has_rows() && !links; }
  /// Works out the rows from the links. Returns false, and leaves them out, if they would list more
  /// than `kMostListedPairs`.
  bool list_rows();

  /// Without rows this is a search; `LinkMetric::Search` is quicker for many pairs.
  [[nodiscard]] double operator()(Node u, Node v) const;
  /// All pairs, in the order of `pair_index`.
  [[nodiscard]] std::vector<double> condensed() const;
};

/// The cluster or side of each node, numbered from 0 in order of first appearance.
using Labels = std::vector<std::uint32_t>;

struct Result {
  Summary summary;
  Distances distances;
  Labels labels;                  ///< Empty for `Nearness` and `GeneralProblem`.
  std::vector<Progress> history;  ///< One entry for each pass.
};

}  // namespace trifix
