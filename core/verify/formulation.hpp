// What the verifier knows of each problem, restated from its definition.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/verify/flow.hpp"
#include "core/verify/multipliers.hpp"
#include "core/verify/pair_costs.hpp"
#include "core/verify/ridge_term.hpp"
#include "core/verify/verify.hpp"

namespace trifix::verification {

/// A sum, with the size of its terms, which its rounding errors follow.
struct Figure {
  Real value = 0;
  Real size = 0;
  Real lost = 0;  ///< Exactly what the additions have rounded away, without signs.
  /// How far the same figure may be off in double precision, where terms cancel before they count.
  Real doubt = 0;

  void add(Real term) { *this += {term, std::abs(term)}; }
  Figure& operator+=(const Figure& other) {
    const Real sum = value + other.value;
    const bool larger = std::abs(value) >= std::abs(other.value);
    lost += other.lost + std::abs(larger ? value - sum + other.value : other.value - sum + value);
    value = sum;
    size += other.size;
    doubt += other.doubt;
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
  bool in_unit_box = false;  ///< Labels are distances of 0 and 1.
  double unit = 0;           ///< Any two objectives differ by a multiple of this, unless it is 0.
  double sum_error = 0;      ///< A sum of the weights in double precision may be off by this much.
  double gap_floor = 0;      ///< A gap is relative to at least this.
  /// The solver may use a floor as low as this share of that, as it follows a sample of weights.
  double least_floor_share = 1;
  double qp_gap_floor = 0;
  double norm = 1;  ///< The objective is this norm of those of the parts.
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
  /// What the scaled multipliers prove, in the user's terms. Leaning down, it is no stronger than
  /// the exact bound, and leaning up no weaker. Its size includes theirs.
  [[nodiscard]] virtual Figure bound(const Multipliers& multipliers, Lean lean) const = 0;
  /// The same for a flow, unless no flow can bound this problem.
  [[nodiscard]] virtual std::optional<Figure> flow_bound(const RoutedFlow& /*flow*/,
                                                         Lean /*lean*/) const {
    return {};
  }
  /// Null unless labels are distances of 0 and 1 with a cost on each pair.
  [[nodiscard]] virtual const PairCosts* pair_costs() const { return nullptr; }
  /// These two need rows.
  [[nodiscard]] virtual Figure relaxation(const Distances& distances) const = 0;
  [[nodiscard]] virtual std::vector<Check> constraints(const Distances& distances) const = 0;

  /// The checks of a metric that is stored as links, and its objective if they pass.
  [[nodiscard]] virtual std::pair<std::vector<Check>, Figure> check_links(
      const LinkMetric& metric) const;
  /// Labels are a metric: 0 within a part, and this between parts.
  [[nodiscard]] virtual Real distance_between_parts(const Labels& /*labels*/) const { return 1; }

  // These two serve a problem whose costs depend on the whole graph.

  /// The pairs that join their ends into one part.
  [[nodiscard]] virtual std::vector<Edge> attractive_pairs() const { return {}; }
  /// The share of one part, whose nodes are given in order.
  [[nodiscard]] virtual std::unique_ptr<Formulation> restricted(
      std::span<const Node> /*nodes*/) const {
    return nullptr;
  }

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

/// Each problem's file in this folder defines this; a problem without one fails to link. The result
/// refers to the problem, which must outlive it.
template <typename Kind>
std::unique_ptr<Formulation> formulate(const Kind& problem);
std::unique_ptr<Formulation> formulate_any(const Problem& problem);

}  // namespace trifix::verification
