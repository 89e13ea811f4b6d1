// Which pass comes next, and when a solve ends. These are plain functions of figures, so that they
// can be tested without a solve.
#pragma once

#include <cstdint>
#include <span>

#include "core/model/gap.hpp"
#include "trifix/options.hpp"

namespace trifix {

/// The full search for labels comes once the LP's gap is this small, whatever the tolerance, so
/// that a run which is continued to a tighter gap takes the steps of one that never stopped. Only a
/// run that asks for no more than this gap also waits for a proof that is near.
inline constexpr double kFineGap = 1e-3;

/// A bound that halves its distance to the labels in this many passes needs only a multiple of
/// log(distance / unit) more.
inline constexpr std::size_t kPassesToHalve = 4;

/// Whether a few more passes are likely to prove labels optimal, when the gap already meets its
/// tolerance: no metric rules the proof out, and the bound is still closing in fast. `bounds` are
/// those after each of the last passes.
bool proof_is_near(const LabelStanding& labels, double relaxation, std::span<const double> bounds);

/// Where a solve stands between two passes.
struct Standing {
  std::uint64_t passes = 0;
  bool infeasible = false;
  bool lp_solved = false;  ///< The tolerances of the relaxation are met.
  bool lp_stalled = false;
  bool proof_near = false;
  bool proven = false;    ///< The labels are optimal.
  bool discrete = false;  ///< Scores have a unit, so a proof is exact.
  double objective_gap = kUnknown;
  bool proof_stalled = false;
  /// Some part could still be proven, though the sum may be within `kOptimalGap` already.
  bool has_open_parts = false;
};

enum class Step { stop, lp_pass, proof_pass };

struct Decision {
  Step step = Step::stop;
  Status status = Status::running;  ///< With `Step::stop`.
};

Decision decide(const Standing& standing, const Options& options);
/// The rest of a pass that was stopped comes first, unless the limit on passes forbids it.
Decision decide_inside_pass(std::uint64_t passes, Step step, const Options& options);
/// Whether the run ends by itself, with labels that more search could improve.
bool calls_for_last_search(const Decision& decision, const Options& options);

}  // namespace trifix
