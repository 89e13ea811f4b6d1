// Solves a problem that falls apart, with one `ModelSolver` for each subproblem.
//
// A pass of the run is a *round*, in which some subproblems have a turn. The first round takes all
// of them, and a later one those whose gap is large for the work that they have had. The rule that
// ends the run is the same as for one model, applied to the sums. What a round does follows from
// the figures before it, and never from the threads or the tolerances.
#pragma once

#include <vector>

#include "core/solve/subproblem_pool.hpp"
#include "core/solve/totals.hpp"

namespace trifix {

class PartsSolver final : public ProblemSolver {
 public:
  /// Any start in the options must be a solution of the whole problem.
  PartsSolver(Decomposition parts, Options options, Storage& storage);

  /// Whether a saved run is one of these.
  static bool has_saved(const StateReader& saved) { return saved.has("state/rounds"); }

  std::optional<Decision> prepare(ProgressMonitor& monitor) override;
  bool advance(Step step, ProgressMonitor& monitor) override;
  void note_safe_point() override;

  [[nodiscard]] std::uint64_t passes() const override { return rounds_; }
  [[nodiscard]] Progress progress() override;
  void add_labels(Progress& progress) const override;
  [[nodiscard]] Labels labels() const override;

  [[nodiscard]] Summary summary() override;
  [[nodiscard]] Result conclude(std::optional<double> seconds) override;

  void save(StateWriter& writer) override;
  void restore(const StateReader& saved, const Labels& reported) override;

 private:
  [[nodiscard]] const Decomposition& parts() const { return pool_.parts(); }
  /// A flag for each subproblem whose figures pass the test.
  template <typename Test>
  [[nodiscard]] std::vector<std::uint32_t> flags(const Test& test) const {
    std::vector<std::uint32_t> passed;
    for (const Figures& own : pool_.figures()) passed.push_back(test(own) ? 1 : 0);
    return passed;
  }

  bool find_first_labels(ProgressMonitor& monitor);
  bool finish_labels(ProgressMonitor& monitor);
  /// Whether a subproblem is not proven, and its proof can go on.
  [[nodiscard]] bool is_open(const Figures& own) const;
  [[nodiscard]] bool has_open_parts() const;
  /// The gap of each subproblem that such a pass could narrow, and 0 for the others.
  [[nodiscard]] std::vector<double> open_gaps(Step step) const;
  [[nodiscard]] Standing standing() const;
  void begin_round(Step step);
  bool take_turn(std::size_t index, ModelSolver& solver, ProgressMonitor& monitor) const;
  void update_totals();
  [[nodiscard]] TreeFigures tree_figures() const;
  [[nodiscard]] double objective_bound() const;
  /// Links of length 0, between the nodes of the whole problem, that imply a subproblem's labels.
  void add_links_of_labels(std::size_t index, std::vector<Link>& links) const;

  Options options_;
  SubproblemPool pool_;
  Totals reported_;  // Of the best labels.
  std::uint64_t rounds_ = 0;
  Step step_ = Step::stop;                   // Of the round that is under way, if there is one.
  std::vector<std::uint32_t> waiting_;       // By subproblem: whether its turn is still to come.
  std::vector<double> passes_before_round_;  // By subproblem, if it is resident.
};

}  // namespace trifix
