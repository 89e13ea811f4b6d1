// One relaxation and its solve: separate, project, bound, repair. A run has one for its LP, and
// with `Options::prove` a second that the model's tightener cuts into, which needs no repair.
#pragma once

#include <memory>
#include <optional>

#include "core/lp/method.hpp"
#include "core/primal/best_metric.hpp"

namespace trifix {

/// What the certified multipliers prove.
struct Certificate {
  Bound bound;
  double qp_dual = kUnknown;
  std::uint64_t nonzero_duals = 0;
};

class Relaxation {
 public:
  enum class Kind { lp, tightened };

  Relaxation(const Model& model, const Options& options, Kind kind, Storage& storage);

  /// Runs one pass, or the rest of one. Returns false if the monitor stopped it first. `known` is
  /// the value of a feasible metric from elsewhere, or unknown.
  bool advance(double known, ProgressMonitor& monitor);

  /// Begins the first pass with multipliers in place of its projections, at the metric of labels.
  void adopt(FirstMultipliers first, const Labels& labels, double distance_between_parts);
  [[nodiscard]] const Workspace& workspace() const { return iterate_.workspace(); }

  [[nodiscard]] std::uint64_t passes() const { return control_.passes(); }
  [[nodiscard]] bool in_pass() const { return method_->in_pass(); }
  /// The work of the completed passes, in the steps of `SearchLimits`.
  [[nodiscard]] double steps() const { return steps_; }
  [[nodiscard]] std::size_t stored_pairs() const { return iterate_.table().size(); }
  /// The iterate's distance between two nodes.
  [[nodiscard]] double distance(Node u, Node v) const;

  /// Worked out when first asked for.
  const Certificate& certificate();
  /// Must come before that, and before `save`, at a safe point inside a pass.
  void note_safe_point();

  // The rest is only for the LP.

  /// The better of the best metric's value and `known`.
  [[nodiscard]] double value(double known) const;
  /// The gap that the stopping rule tests.
  [[nodiscard]] double gap(double known);
  [[nodiscard]] bool meets_tolerances(double known);
  [[nodiscard]] bool stalled() const { return stall_watch_.stalled(); }
  [[nodiscard]] const QpPoint& last_qp_point() const { return qp_point_; }
  /// That point, or the one for the final metric, with its violation if there is time.
  QpPoint final_qp_point(const Metric& metric, ProgressMonitor& monitor);

  /// The best metric, unless `known` is no worse or `monitor` stops. With `last_try`, the centres
  /// get one more chance, for as long as that monitor allows.
  std::optional<Metric> final_metric(double known, ProgressMonitor* last_try,
                                     ProgressMonitor& monitor);
  Metric fall_back() { return best_metric_->fall_back(); }

  void save(const Archive& archive);
  void restore(const StateReader& certificate, const StateReader& state);
  /// Starts from multipliers and a point alone, as `save` wrote them for any method or version.
  /// With `keep_count` it also goes on counting their passes.
  void warm_start(const StateReader& certificate, const StateReader& point, bool keep_count);

 private:
  bool begin_pass(ProgressMonitor& monitor);
  bool check_pass(double known, ProgressMonitor& monitor);
  std::optional<Separation> separate_and_repair(SeparationRound round, ProgressMonitor& monitor);
  bool is_promising(const SeparationRound& round, double known, ProgressMonitor& monitor);
  [[nodiscard]] GapParts gap_parts(double known);
  void watch_for_stall(double known);
  [[nodiscard]] QpTest qp_test();
  [[nodiscard]] QpPoint repaired_point() const;
  void retune_from_multipliers();

  const Objective& objective_;
  const ObjectiveTraits& traits_;
  Options options_;
  Iterate iterate_;
  std::unique_ptr<Separator> separator_;
  StepControl control_;
  std::unique_ptr<ProjectionMethod> method_;
  std::unique_ptr<BestMetric> best_metric_;
  DualProduct product_;
  StallWatch stall_watch_;
  QpPoint qp_point_;
  double steps_ = 0;
  std::optional<Certificate> certificate_;
  std::optional<Cuts> cuts_;  // They follow from the state, and are kept to save a round.
};

}  // namespace trifix
