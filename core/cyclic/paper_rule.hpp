// The paper's stopping rule for the regularised problem, on the iterate of the cyclic method.
#pragma once

#include "core/cyclic/cyclic_method.hpp"

namespace trifix {

/// A point that is offered as the regularised optimum.
struct QpPoint {
  double value = kUnknown;  ///< The objective without the ridge.
  double primal = kUnknown;
  double violation = kUnknown;  ///< Unknown if a check ended early, at a violation too large.

  static QpPoint of(const Worth& worth, double violation) {
    return {worth.value, worth.value + worth.ridge, violation};
  }
};

class PaperRule {
 public:
  PaperRule(const Model& model, const PairTable& table, CyclicMethod& method,
            const Options& options)
      : model_(model),
        table_(table),
        method_(method),
        gap_(options.gap),
        violation_(options.violation) {}

  /// The centres. Their violation is found in full only with `full_check`; otherwise the search
  /// ends at the first that is too large, and does not start while the gap is.
  QpPoint iterate(double dual, bool full_check, Pacer& pacer);
  /// The centres rounded to a few decimal places, if that meets the tolerances.
  std::optional<QpPoint> rounded(double dual, const QpPoint& iterate, Pacer& pacer);

 private:
  QpPoint judge(std::span<const double> distances, double dual, bool full_check, Pacer& pacer);

  const Model& model_;
  const PairTable& table_;
  CyclicMethod& method_;
  double gap_;
  double violation_;
};

}  // namespace trifix
