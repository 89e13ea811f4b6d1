// Raises the bound on the labels beyond that of the LP, in two ways that compete for the work.
//
// The *linear* way tightens the LP with rows that hold only for labels, and branches once that has
// stalled. The *dense* way is a tree whose nodes also have a semidefinite block. Each pass goes to
// the way that is behind its share of the counted work, and the shares follow the gaps. So the
// block is used just where it gains enough for its cost.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "core/solve/figures.hpp"
#include "core/solve/lp_stage.hpp"
#include "core/tree/tree.hpp"

namespace trifix {

class Prover {
 public:
  /// All arguments must outlive it. Without `labels` it has no work, and its bound is the LP's.
  Prover(const Model& model, const Options& options, Incumbent* labels, LpStage& lp,
         Storage& storage);

  /// Runs one pass, or the rest of one. Returns false if the monitor stopped it first. `known` is
  /// as in `LpStage`.
  bool advance(double known, ProgressMonitor& monitor);
  /// Whether no pass is worth its work. Unless the run is `exact`, the trees have a budget.
  [[nodiscard]] bool stalled(bool exact);
  /// Whether better labels are now the likelier way to a proof.
  [[nodiscard]] bool is_stuck() const;

  /// On all labels, in the user's terms.
  [[nodiscard]] double bound();
  [[nodiscard]] TreeFigures tree_figures();
  [[nodiscard]] Relaxation* tightened() const { return tightened_.get(); }
  [[nodiscard]] std::uint64_t passes() const;
  [[nodiscard]] double steps() const;
  [[nodiscard]] bool in_pass() const;

  void save(StateWriter& certificate, StateWriter& state);
  /// Unless it restores `exactly`, the tightened relaxation gets a warm start.
  void restore(const StateReader& certificate, const StateReader& state, bool exactly);

 private:
  enum Way : std::size_t { linear, dense };

  [[nodiscard]] double sense() const { return model_.objective->traits().sense(); }
  [[nodiscard]] Cutoff cutoff() const;
  /// These count as `Tree::bound` does.
  [[nodiscard]] double root_bound();
  [[nodiscard]] double bound_of(Way way);
  [[nodiscard]] double steps_of(Way way) const;
  [[nodiscard]] bool has_branched(Way way) const {
    return trees_.at(way) && trees_.at(way)->has_branched();
  }
  [[nodiscard]] bool may_branch() const;
  /// Whether it halves its gap every few passes, so that it may well need no tree.
  [[nodiscard]] bool is_tightening_fast();
  [[nodiscard]] bool is_root_rising(Way way) const;
  /// Of the leader's work.
  [[nodiscard]] double share_of_rival(Way rival, double steps_of_trial);
  [[nodiscard]] bool is_within_budget(Way way);
  [[nodiscard]] std::optional<Way> next_way(bool exact);
  /// The tree with the better bound, or null.
  [[nodiscard]] const Tree* leading_tree() const;
  [[nodiscard]] TreeMethod method_of(Way way) const;
  [[nodiscard]] Leaf linear_root();
  void make_tightened();
  bool tighten(double known, ProgressMonitor& monitor);

  const Model& model_;
  const Options& options_;
  Incumbent* labels_;
  LpStage& lp_;
  Storage& storage_;
  std::unique_ptr<Relaxation> tightened_;
  StallWatch watch_;
  std::vector<double> recent_bounds_;           // After each of the last few passes that tightened.
  std::array<std::unique_ptr<Tree>, 2> trees_;  // By way.
  std::uint64_t tree_rounds_ = 0;
};

}  // namespace trifix
