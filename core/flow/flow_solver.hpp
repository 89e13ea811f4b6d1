// Solves an LP from both sides by a multicommodity flow, in memory that is linear in the edges. A
// pass is a round of the `Router`, which raises the bound. Now and then it also measures a metric.
#pragma once

#include <memory>
#include <optional>

#include "core/flow/flow_bound.hpp"
#include "core/flow/flow_metric.hpp"
#include "core/lp/stall_watch.hpp"
#include "core/model/model.hpp"
#include "core/model/multipliers.hpp"

namespace trifix {

class FlowSolver {
 public:
  /// Good labels, from which the lengths start.
  struct Start {
    const Labels& labels;
    double score;
    std::uint64_t pairs_together;
  };

  /// The model has a flow, and must outlive the solver.
  FlowSolver(const Model& model, const Start& start, Storage& storage);
  /// Goes on with the same bits from where `save` was called.
  FlowSolver(const Model& model, const StateReader& certificate, const StateReader& state,
             Storage& storage);
  FlowSolver(const FlowSolver&) = delete;
  FlowSolver& operator=(const FlowSolver&) = delete;

  /// Runs one pass, or the rest of one. Returns false if the monitor stopped it first. `known` is
  /// the value of a feasible metric from elsewhere.
  bool advance(bool wants_metric, double known, ProgressMonitor& monitor);

  [[nodiscard]] std::uint32_t passes() const { return static_cast<std::uint32_t>(bounds_.size()); }
  [[nodiscard]] bool in_pass() const { return batch_ > 0; }
  /// The work of the completed passes, in the steps of `SearchLimits`.
  [[nodiscard]] double steps() const { return steps_; }
  /// It never gets worse.
  [[nodiscard]] double bound() const { return objective_.report_bound(bound_.least_cost()); }
  [[nodiscard]] const FlowMetric& metric() const { return metric_; }
  [[nodiscard]] bool stalled() const { return stall_watch_.stalled(); }
  /// Whether the bound has closed a good part of its distance to this score in the last two
  /// thirds of the passes.
  [[nodiscard]] bool is_closing_in_on(double score) const;

  /// The concurrent flow that proves the bound. Nothing if the monitor stops it.
  std::optional<Multipliers> multipliers(ProgressMonitor& monitor) const;

  /// The documented arrays go to `certificate`, and all else to `state`.
  void save(StateWriter& certificate, StateWriter& state) const;

 private:
  FlowSolver(const Model& model, RouterSetup setup, Storage& storage);
  void start_levels(const Labels& labels);
  void begin_round();
  [[nodiscard]] RoundStep next_step() const;
  [[nodiscard]] RoundStep next_concurrent_step() const;
  [[nodiscard]] std::span<const RoundStep> steps_of_best() const;
  bool route(Node batch, ProgressMonitor& monitor);

  const Objective& objective_;
  Storage& storage_;
  RouterSetup setup_;
  FlowProblem problem_;
  Router router_;
  FlowBound bound_;
  FlowMetric metric_;
  StallWatch stall_watch_;
  std::vector<RoundStep> round_steps_;  // Of each round that has begun.
  std::vector<double> bounds_;          // After each pass.
  Node batch_ = 0;  // The next of the pass. Those that measure the metric follow those that route.
  double steps_ = 0;
  double steps_of_pass_ = 0;
};

}  // namespace trifix
