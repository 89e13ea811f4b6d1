// A relaxation: the iterate, the active constraints and their multipliers, which prove a bound.
// Its separator decides whether it is the LP or a tighter relaxation, and its domain which labels
// it bounds. It knows nothing of feasible metrics; `LpSolver` adds those.
//
// It holds no state outside itself and its storage, so any number can be solved at once, each on
// its own thread and with its own storage.
#pragma once

#include <memory>
#include <optional>

#include "core/data/state_views.hpp"
#include "core/lp/active_method.hpp"

namespace trifix {

struct RelaxationSetup {
  const Model& model;  ///< It must outlive the relaxation.
  Factory<Separator> separator;
  Domain domain{};  ///< With merged twins, it names only the first node of a class.
  MethodChoice method = kActiveMethod;
};

/// Where a relaxation of the same model can start, in any domain and with any method.
struct WarmStart {
  Point point{};  ///< It has every pair of the rows that the relaxation does not list itself.
  Multipliers multipliers{};
  std::uint64_t passes = 0;      ///< The count goes on from here, and budgets grow with it.
  std::optional<double> step{};  ///< See `StepControl::step`.
};

/// What the certified multipliers prove.
struct Certificate {
  Bound bound;
  std::uint64_t nonzero_duals = 0;
};

/// The Lagrangian c'x + y'(Ax - b) at the iterate, in the terms that the engine minimises.
struct Lagrangian {
  double value = 0;
  double link_cost = 0;  ///< What lengthening every link by 1 can add to the objective.
};

class Relaxation {
 public:
  /// In reports of progress, the separation before the first sweep is this share of the first pass.
  static constexpr double kShareOfFirstRound = 0.3;

  Relaxation(RelaxationSetup setup, Storage& storage);
  Relaxation(const Relaxation&) = delete;
  Relaxation& operator=(const Relaxation&) = delete;

  /// The present point and certified multipliers.
  [[nodiscard]] WarmStart solution();
  /// Before the first pass: starts from these values.
  void warm_start(WarmStart start);
  /// Before that: moves every pair that has a variable to the given distance.
  void move_to(const EdgeLength& distance) { iterate_.move_to(distance); }

  struct Limits {
    double cutoff = kUnknown;  ///< A bound that is good enough, in the user's terms.
    double steps = kInfinity;  ///< No pass begins once this much work is done.
  };
  enum class End { cutoff, infeasible, budget, stopped };
  /// Runs passes until a limit is reached, or the monitor stops it.
  End run(Limits limits, ProgressMonitor& monitor);
  /// Runs one pass, or the rest of one. Returns false if the monitor stopped it first.
  bool advance(ProgressMonitor& monitor);

  // These are the three steps of `advance`, for an owner that has work to do between them.

  /// Sweeps the active constraints, and certifies their multipliers. False if stopped.
  bool project(ProgressMonitor& monitor);
  /// Looks for the constraints of the next pass. Nothing if stopped.
  std::optional<Evidence> separate(SeparationRound round, ProgressMonitor& monitor);
  /// Adapts the step to the parts of the gap, which are given if the pass has had its round.
  void end_pass(const std::optional<GapParts>& parts);

  /// Of the latest multipliers. It is worked out when it is first asked for.
  const Certificate& certificate();
  /// The best that any pass has ended with. The bound of the latest multipliers can fall back.
  const Certificate& best() { return earlier_ ? earlier_->certificate : certificate(); }
  [[nodiscard]] Multipliers best_multipliers();
  /// Must come before those, and before `save`, at a safe point inside a pass.
  void note_safe_point();
  /// Between `project` and `end_pass`.
  [[nodiscard]] Lagrangian lagrangian() const;
  /// The iterate's distance between two nodes.
  [[nodiscard]] double distance(Node u, Node v) const;

  [[nodiscard]] std::uint64_t passes() const { return control_.passes(); }
  [[nodiscard]] bool in_pass() const { return method_->in_pass(); }
  /// The work of the completed passes, in the steps of `SearchLimits`.
  [[nodiscard]] double steps() const { return steps_; }
  [[nodiscard]] const Workspace& workspace() const { return iterate_.workspace(); }
  [[nodiscard]] const StepControl& control() const { return control_; }
  [[nodiscard]] ProjectionMethod& method() { return *method_; }
  [[nodiscard]] Separator& separator() { return *separator_; }

  /// The documented arrays go to `certificate`, "dual_scale" first, and all else to `state`. They
  /// are the best multipliers, and under "latest/" any later ones that prove less. A new
  /// relaxation with the same setup that restores them goes on with the same bits, even from inside
  /// a pass.
  void save(StateWriter& certificate, StateWriter& state);
  void restore(const StateReader& certificate, const StateReader& state);
  /// Such a relaxation, in the given storage.
  [[nodiscard]] std::unique_ptr<Relaxation> copy(Storage& storage);

 private:
  struct Earlier {
    Certificate certificate;
    Multipliers multipliers{};
  };

  void keep_multipliers();
  void write_certificate(const Certificate& proven, const Multipliers& multipliers,
                         StateWriter& writer) const;
  [[nodiscard]] GapParts estimate_gap();
  void retune_from_multipliers();

  RelaxationSetup setup_;
  Iterate iterate_;
  std::unique_ptr<Separator> separator_;
  StepControl control_;
  std::unique_ptr<ProjectionMethod> method_;
  DualProduct product_;
  double steps_ = 0;
  std::optional<Certificate> certificate_;
  std::optional<Earlier> earlier_;  // Unless the latest multipliers are the best.
  // The last round. It follows from the state, and is kept only so as not to be repeated.
  std::optional<Cuts> cuts_;
  double steps_of_round_ = 0;
};

}  // namespace trifix
