#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

namespace trifix {

enum class Method {
  active,  ///< A pass finds violated triangles, then sweeps only those that matter.
  cyclic,  ///< A pass visits every triplet, as in the paper.
  /// A pass routes a multicommodity flow, and holds nothing for a pair. It is for modularity,
  /// sparsest cut, and clustering with lambda or unit weights. Give it a gap such as `kFlowGap`.
  flow,
};

/// The flow gets within this gap quickly, and to a finer one slowly.
inline constexpr double kFlowGap = 0.02;

struct Options {
  Method method = Method::active;
  double gap = 1e-3;  ///< Stop at this relative gap.

  /// Solve the paper's regularised problem, and stop when its duality gap is within `gap` and no
  /// constraint is violated by more than `violation`.
  bool regularized = false;
  std::optional<double> gamma{};  ///< 5 for sparsest cut and 1 otherwise, if unset.
  double violation = 1e-9;

  std::optional<std::uint64_t> max_passes{};
  std::optional<double> time_limit{};  ///< Seconds of iterating; repair and rounding follow.

  int threads = 0;         ///< 0 for as many as the process may use. Results do not depend on it.
  std::uint64_t seed = 0;  ///< Seeds the search for labels.

  /// The folder for memory-mapped working files. If empty, everything stays in memory.
  std::filesystem::path scratch{};

  /// After the LP, tighten the bound on the labels, branch for a while and keep improving them,
  /// until they are proven optimal or a proof is far off. Not with `regularized`, or without
  /// labels.
  bool prove = false;
  /// Stop as soon as `Summary::objective_gap` is at most this. It implies `prove`.
  std::optional<double> objective_gap{};
  double effort = 1;  ///< Multiplies the work of the search for labels.
  /// A first answer, as the part of each node, in any numbering. The result is never worse.
  std::vector<std::uint32_t> start{};

  /// Stop once the search for labels is done, with the bound that is known without a pass.
  bool labels_only = false;
  /// Give the metric as its links alone, where links imply it.
  bool no_distances = false;
  /// As `prove`, but branch until the labels are proven optimal, or `objective_gap` is met, however
  /// long that takes. Not for sparsest cut, or with the flow method.
  bool exact = false;

  [[nodiscard]] bool wants_proof() const { return prove || exact || objective_gap; }

  [[nodiscard]] bool omits_distances() const {
    return no_distances || labels_only || method == Method::flow;
  }
};

}  // namespace trifix
