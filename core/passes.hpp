// A pass of either method, with what follows it: the bound, the repair and the stopping test.
#pragma once

#include <memory>
#include <optional>

#include "core/cyclic/paper_rule.hpp"
#include "core/projector.hpp"
#include "core/repair.hpp"

namespace trifix {

/// What the current multipliers prove.
struct Certificate {
  Bound bound;
  double qp_dual = kUnknown;
  std::uint64_t nonzero_duals = 0;
};

class Passes {
 public:
  Passes(const Model& model, const Options& options, Storage& storage);

  /// Runs one pass, or the rest of one. Returns false if the pacer stopped it first.
  bool advance(Pacer& pacer);

  [[nodiscard]] std::uint64_t count() const { return tuning_.passes(); }
  [[nodiscard]] bool in_pass() const { return projector_->in_pass(); }
  /// Whether the last pass met the tolerances, or showed that there is no feasible metric.
  [[nodiscard]] bool converged();
  [[nodiscard]] bool infeasible();

  /// Worked out when first asked for. `expire` must come first at a safe point inside a pass.
  const Certificate& certificate();
  void expire() { certificate_.reset(); }
  /// The figures between two passes, without the time.
  [[nodiscard]] Progress progress();
  /// The last point offered as the regularised optimum, with its violation if there is time.
  QpPoint qp_point(const Metric& metric, Pacer& pacer);
  [[nodiscard]] const QpPoint& last_qp_point() const { return qp_point_; }
  Metric final_metric(Pacer& pacer);

  void save(StateWriter& writer);
  void restore(const StateReader& reader);

 private:
  bool begin(Pacer& pacer);
  [[nodiscard]] GapParts gap_parts();
  bool appraise(Pacer& pacer);
  [[nodiscard]] QpPoint repaired_point() const;
  [[nodiscard]] bool meets_tolerances(const QpPoint& point);

  const Model& model_;
  Options options_;
  Tuning tuning_;
  Iterate iterate_;
  Repair repair_;
  Forces forces_;
  std::unique_ptr<Projector> projector_;
  std::optional<PaperRule> paper_rule_;

  QpPoint qp_point_;
  // These follow from the state, and are kept to save working them out again.
  std::optional<Certificate> certificate_;
  std::optional<Cuts> cuts_;
};

}  // namespace trifix
