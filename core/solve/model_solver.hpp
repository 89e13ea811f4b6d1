// Solves one model: its labels, its LP and then the proof, in the order that `decide` gives.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/solve/figures.hpp"
#include "core/solve/problem_solver.hpp"
#include "core/solve/prover.hpp"

namespace trifix {

class ModelSolver final : public ProblemSolver {
 public:
  /// The full search for labels gets `share_of_search` of its usual work.
  ModelSolver(Model model, Options options, Storage& storage, double share_of_search = 1);

  /// The form that a saved run must go on in, unless it is free to choose.
  static std::optional<Form> saved_form(const StateReader& saved);

  void set_up_lp() { lp_.set_up_relaxation(); }

  std::optional<Decision> prepare(ProgressMonitor& monitor) override;
  bool advance(Step step, ProgressMonitor& monitor) override;
  void note_safe_point() override;

  // `prepare` takes these two steps. Each returns false if the monitor stopped it.

  /// Finds the first labels, and does the searches that are due between passes.
  bool search_labels(ProgressMonitor& monitor);
  /// Spends what is left of the full search, as the run is about to end.
  bool finish_labels(ProgressMonitor& monitor);

  [[nodiscard]] std::uint64_t passes() const override { return lp_.passes() + prover_.passes(); }
  [[nodiscard]] Progress progress() override;
  void add_labels(Progress& progress) const override;
  [[nodiscard]] Labels labels() const override {
    return incumbent_ ? incumbent_->best().labels : Labels{};
  }
  /// Labels that an earlier solver has reported, if any. Throws `Error` if they are no solution.
  void offer(const Labels& reported);
  [[nodiscard]] Figures figures();

  [[nodiscard]] Summary summary() override;
  [[nodiscard]] Result conclude(std::optional<double> seconds) override;
  /// With `repair_again`, the iterate is first repaired once more, and more thoroughly.
  [[nodiscard]] Result conclude(std::optional<double> seconds, Listing listing, bool repair_again);

  void save(StateWriter& writer) override;
  void restore(const StateReader& saved, const Labels& reported) override;

 private:
  /// The relaxation that is at work, or null.
  [[nodiscard]] Relaxation* current_relaxation() const;
  [[nodiscard]] bool counts_labels() const { return incumbent_ && lp_.counts_labels(); }
  /// The value of labels as a feasible metric: of those that the run goes on from, and of the best.
  [[nodiscard]] double own_value() const;
  [[nodiscard]] double best_value() const;
  [[nodiscard]] LabelStanding label_standing(double score, double bound) const;
  [[nodiscard]] double steps() const { return lp_.steps() + prover_.steps(); }
  [[nodiscard]] Incumbent::Guide guide();
  [[nodiscard]] bool is_proof_near();
  [[nodiscard]] Standing standing();
  void keep_rounding_promise(const Metric& metric);
  [[nodiscard]] Summary summary_with(const Metric* metric, ProgressMonitor& monitor);

  Options options_;
  Storage& storage_;
  Model model_;
  std::unique_ptr<Incumbent> incumbent_;
  LpStage lp_;
  Prover prover_;
  std::vector<double> recent_bounds_;  // Of the LP, after each of the last few passes.
  bool in_proof_pass_ = false;
};

}  // namespace trifix
