// What the verifier knows of each problem, restated from its definition.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/verify/multipliers.hpp"
#include "core/verify/ridge_term.hpp"
#include "core/verify/verify.hpp"

namespace trifix::verification {

/// A sum, with the size of its terms, which its rounding errors follow.
struct Figure {
  Real value = 0;
  Real size = 0;

  void add(Real term) { *this += {term, std::abs(term)}; }
  Figure& operator+=(const Figure& other) {
    value += other.value;
    size += other.size;
    return *this;
  }
};

/// A constraint may be violated by this share of the scale of the distances.
inline constexpr double kFeasible = 1e-12;

inline Check rule(const char* name, double allowed, double violation) {
  return {name, allowed, violation, violation <= allowed};
}

struct Properties {
  Node nodes = 0;
  bool maximised = false;
  bool perimeters = false;
  bool labelled = true;
  bool whole = false;    ///< Every objective is a whole number.
  double gap_floor = 0;  ///< A gap is relative to at least this.
  /// The solver may use a floor as low as this share of that, as it follows a sample of weights.
  double least_floor_share = 1;
  double qp_gap_floor = 0;
};

/// The regularised objective of a metric, in two parts.
struct QpValue {
  Figure plain;
  Figure ridge;

  void add(const RidgeTerm& term, Real x) {
    plain.add(term.plain(x));
    ridge.add(term.added(x));
  }
  QpValue& operator+=(const QpValue& other) {
    plain += other.plain;
    ridge += other.ridge;
    return *this;
  }
};

/// Arguments are well formed: the right number of nodes, and labels below that number.
class Formulation {
 public:
  virtual ~Formulation() = default;
  [[nodiscard]] virtual Properties properties() const = 0;
  /// What the scaled multipliers prove, in the user's terms. Its size includes theirs.
  [[nodiscard]] virtual Figure bound(const Multipliers& multipliers) const = 0;
  [[nodiscard]] virtual Figure relaxation(const Distances& distances) const = 0;
  [[nodiscard]] virtual std::vector<Check> constraints(const Distances& distances) const = 0;

  /// The dual objective of the regularised problem, if the multipliers determine it.
  [[nodiscard]] virtual std::optional<Figure> qp_dual(const Options& options,
                                                      const Multipliers& multipliers,
                                                      const StateReader& state) const = 0;
  [[nodiscard]] virtual QpValue qp_value(const Options& options,
                                         const Distances& distances) const = 0;
  /// The regularised optimum is at most this many times the plain one, if that is known.
  [[nodiscard]] virtual std::optional<double> ridge_factor(const Options& /*options*/) const {
    return {};
  }

  [[nodiscard]] virtual Figure objective(const Labels& /*labels*/) const { return {}; }
  /// Counts what keeps a partition from being a solution.
  [[nodiscard]] virtual std::uint64_t label_faults(const Labels& /*labels*/) const { return 0; }
};

/// These refer to the problem, which must outlive them.
std::unique_ptr<Formulation> formulate(const Clustering& problem);
std::unique_ptr<Formulation> formulate(const Modularity& problem);
std::unique_ptr<Formulation> formulate(const ClusterDeletion& problem);
std::unique_ptr<Formulation> formulate(const MaxCut& problem);
std::unique_ptr<Formulation> formulate(const SparsestCut& problem);
std::unique_ptr<Formulation> formulate(const Nearness& problem);
/// Throws `InputError`.
std::unique_ptr<Formulation> formulate(const GeneralProblem& problem);

}  // namespace trifix::verification
