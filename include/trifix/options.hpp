#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace trifix {

enum class Method {
  active,  ///< A pass finds violated triangles, then sweeps only those that matter.
  cyclic,  ///< A pass visits every triplet, as in the paper.
};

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
  std::uint64_t seed = 0;  ///< Seeds the rounding.

  /// The folder for memory-mapped working files. If empty, everything stays in memory.
  std::filesystem::path scratch{};
};

}  // namespace trifix
