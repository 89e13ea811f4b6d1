// Solves a model's LP. A flow may take its first passes, or all of them, and `LpSolver` takes the
// rest. Each is set up when it is first needed, so labels and a flow take none of the relaxation's
// memory.
//
// In this class, `known` is the value of a feasible metric from elsewhere, or `kUnknown`.
#pragma once

#include <memory>
#include <optional>

#include "core/flow/flow_solver.hpp"
#include "core/lp/lp_solver.hpp"
#include "core/solve/incumbent.hpp"

namespace trifix {

/// Whether a flow's rounds count as passes, after any of which the run may end. If not, they begin
/// the first pass, so that a small problem's certificate is one of plain rows.
bool flow_has_own_passes(const Model& model, const Options& options);

/// What a run with any version of the state has saved of a relaxation, as a start.
WarmStart read_warm_start(const StateReader& certificate, const StateReader& state,
                          const Support& support);

class LpStage {
 public:
  /// All arguments must outlive it. `labels` is null for a problem without any.
  LpStage(const Model& model, const Options& options, const Incumbent* labels, Storage& storage)
      : model_(model), options_(options), labels_(labels), storage_(storage) {}

  void set_up_relaxation();
  /// Runs one pass, or the rest of one. Returns false if the monitor stopped it first.
  bool advance(double known, ProgressMonitor& monitor);
  /// Whether that pass would be one of the flow.
  [[nodiscard]] bool is_flow_pass_next() const;
  /// Does what is left of a flow that only starts the relaxation, and sets that up.
  bool reach_relaxation(ProgressMonitor& monitor);

  [[nodiscard]] bool is_set_up() const { return lp_ || flow_; }
  /// Null until it is set up.
  [[nodiscard]] Relaxation* relaxation() const { return lp_ ? &lp_->relaxation() : nullptr; }
  [[nodiscard]] std::uint64_t passes() const;
  [[nodiscard]] double steps() const;
  [[nodiscard]] bool in_pass() const;
  /// Of the iterate, if there is one.
  [[nodiscard]] EdgeLength lengths() const;

  // These are as in `LpSolver`.

  [[nodiscard]] bool counts_labels() const { return !lp_ || lp_->counts_labels(); }
  [[nodiscard]] double bound();
  [[nodiscard]] double value(double known) const;
  [[nodiscard]] double gap(double known);
  [[nodiscard]] bool solved(double known);
  [[nodiscard]] bool stalled() const;
  void require_uncrossed(double value);
  std::optional<Metric> final_metric(double known, Listing listing, ProgressMonitor* last_repair,
                                     ProgressMonitor& monitor);
  Metric fall_back(Listing listing) { return lp_->fall_back(listing); }
  void add_figures(Progress& progress);
  void add_figures(Summary& summary, const Metric* metric, ProgressMonitor& monitor);

  void save(StateWriter& certificate, StateWriter& state);
  /// Unless it restores `exactly`, the relaxation gets a warm start.
  void restore(const StateReader& certificate, const StateReader& state, bool exactly);
  /// From format 1, which has its state beside the certificate.
  void restore_first_format(const StateReader& saved);

 private:
  [[nodiscard]] bool has_begun_relaxation() const;
  [[nodiscard]] bool flow_goes_first() const;
  [[nodiscard]] bool is_flow_next() const;
  bool advance_flow(ProgressMonitor& monitor);
  bool start_from_flow(ProgressMonitor& monitor);

  const Model& model_;
  const Options& options_;
  const Incumbent* labels_;
  Storage& storage_;
  std::unique_ptr<FlowSolver> flow_;  // Until the relaxation proves as much.
  std::uint64_t flow_passes_ = 0;
  double flow_steps_ = 0;
  std::unique_ptr<LpSolver> lp_;
};

}  // namespace trifix
