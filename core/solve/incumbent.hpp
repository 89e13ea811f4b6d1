// The best labels so far, and when to search for better ones.
//
// The searches are part of the run: each follows from the state, and one that is stopped is
// repeated after a resume. What a stopped search, or one after the last pass, has found is only
// reported. So labels are never worse than any that were reported before, and a resume changes no
// later step.
#pragma once

#include <cstdint>
#include <optional>

#include "core/model/gap.hpp"
#include "core/model/model.hpp"
#include "trifix/options.hpp"

namespace trifix {

struct ScoredLabels {
  Labels labels;
  double score = kUnknown;
  Node clusters = 0;
  std::uint64_t pairs_together = 0;
};

/// The user's start, numbered in order of first appearance. Throws `InputError` if it is no
/// solution.
Labels checked_start(const Model& model, Labels start);

class Incumbent {
 public:
  /// What a search is given.
  struct Guide {
    EdgeLength length;  ///< Empty if there is no iterate.
    double bound = kUnknown;
    double solver_steps = 0;      ///< The work of all passes so far.
    bool bound_is_stuck = false;  ///< Then better labels are the likelier way to a proof.
  };

  /// The model has labels. Throws `InputError` for a start that is no solution. The full search
  /// gets `share_of_search` of its usual work, unless the bound is stuck.
  Incumbent(const Model& model, const Options& options, double share_of_search);

  // Each of these returns false if the monitor stopped it, and does nothing if it is not due.

  /// The first labels, from the graph alone.
  bool construct(ProgressMonitor& monitor);
  /// Spends a share of the solver's work, which shrinks while the searches find nothing.
  bool keep_pace(const Guide& guide, ProgressMonitor& monitor);
  /// Spends what is left of a run's full work. Unless `in_run`, the result is only reported.
  bool complete(const Guide& guide, bool in_run, ProgressMonitor& monitor);

  /// Feasible labels from elsewhere, to be reported if they are the best.
  void offer(Labels labels);
  /// Labels that follow from the state, to go on from if they are better.
  void adopt(const Labels& labels);

  [[nodiscard]] bool constructed() const { return !std::isnan(own_.score); }
  /// Whether `complete` would search, given this bound.
  [[nodiscard]] bool wants_full_search(double bound) const {
    return !completed_ && !is_final(bound);
  }
  /// The labels that the run goes on from, and the best that it has seen.
  [[nodiscard]] const ScoredLabels& own() const { return own_; }
  [[nodiscard]] const ScoredLabels& best() const {
    return std::isnan(own_.score) || beats(reported_, own_) ? reported_ : own_;
  }
  /// Labels are a feasible metric of their score, which counts unless it is too large to be
  /// written.
  [[nodiscard]] double value_as_metric(const ScoredLabels& labels) const;
  [[nodiscard]] double distance_apart(const ScoredLabels& labels) const;
  [[nodiscard]] Distances as_metric(const ScoredLabels& labels) const;

  void save(StateWriter& writer) const;
  void restore(const StateReader& reader);
  /// Labels from a file, which may be damaged.
  [[nodiscard]] Labels checked(Labels labels, const char* name) const;

 private:
  [[nodiscard]] ScoredLabels scored(Labels labels) const;
  /// Whether no search can improve on the labels that the run goes on from.
  [[nodiscard]] bool is_final(double bound) const;
  [[nodiscard]] double full_steps(const Guide& guide) const;
  void accept(ScoredLabels found, const Guide& guide, double steps);
  [[nodiscard]] bool beats(const ScoredLabels& a, const ScoredLabels& b) const;
  [[nodiscard]] SearchLimits limits(double steps, double bound, ProgressMonitor& monitor) const;
  std::optional<ScoredLabels> search(const Guide& guide, double steps, ProgressMonitor& monitor);

  const Model& model_;
  const Options& options_;
  double share_of_search_;
  ScoredLabels start_;
  ScoredLabels own_;
  ScoredLabels reported_;
  double searches_ = 0;
  double steps_ = 0;        // Of all searches.
  double paced_steps_ = 0;  // The solver's work at the last search.
  double fruitless_ = 0;    // Searches in a row, beyond the full work.
  bool completed_ = false;
};

}  // namespace trifix
