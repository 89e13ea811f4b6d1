#include "core/verify/verify.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <variant>

#include "core/data/state_views.hpp"
#include "core/problems/validation.hpp"
#include "core/verify/joint_proof.hpp"
#include "core/verify/links.hpp"
#include "core/verify/metric.hpp"

namespace trifix {
namespace verification {

// Any problem with labels may store their metric.
std::pair<std::vector<Check>, Figure> Formulation::check_links(const LinkMetric& metric) const {
  const std::optional<Labels> labels = properties().labelled ? as_labels(metric) : std::nullopt;
  const std::uint64_t faults = labels ? label_faults(*labels) : 1;
  if (!labels || faults > 0) return {{rule("links", 0, static_cast<double>(faults))}, {}};
  const auto cap = static_cast<double>(distance_between_parts(*labels));
  return {{rule("box", kFeasible * cap, std::abs(metric.cap() - cap))}, objective(*labels)};
}

template <>
std::unique_ptr<Formulation> formulate(const GeneralProblem& /*problem*/) {
  throw InputError("a general problem cannot be verified");
}

std::unique_ptr<Formulation> formulate_any(const Problem& problem) {
  return std::visit([](const auto& chosen) { return formulate(chosen); }, problem);
}

namespace {

/// The rounding of a gap that is worked out from two doubles.
constexpr double kGapNoise = 8 * std::numeric_limits<double>::epsilon();

double relative_gap(double a, double b, double floor) {
  return a == b ? 0 : std::abs(a - b) / std::max({std::abs(a), std::abs(b), floor});
}

class Verifier {
 public:
  Verifier(const Formulation& problem, const Options& options, const Summary& summary)
      : problem_(problem),
        properties_(problem.properties()),
        options_(options),
        summary_(summary),
        qp_(summary.regularized.value_or(RegularizedSummary{})) {
    exact("nodes", summary.nodes, properties_.nodes);
  }

  /// Counts what keeps these from being the labels of a solution.
  [[nodiscard]] std::uint64_t label_faults(const Labels& labels) const {
    Node clusters = 0;
    std::uint64_t faults = labels.size() == properties_.nodes ? 0 : 1;
    for (const Node label : labels) {
      if (label > clusters) ++faults;
      if (label == clusters) ++clusters;
    }
    return faults > 0 ? faults : problem_.label_faults(labels);
  }

  void check_bounds(const Proof& proof, const StateReader& state) {
    if (!well_formed("multipliers", proof.faults)) return;
    exact("nonzero_duals", static_cast<double>(summary_.nonzero_duals),
          static_cast<double>(proof.positive));
    lp_ = proof.lp;
    for_labels_ = proof.for_labels;
    proves_labels_ = for_labels_.safe;
    compare_bound("bound", summary_.bound, lp_);
    if (options_.regularized) {
      const PrefixedReader latest(state, state.has("latest/dual_scale") ? "latest/" : "");
      const Multipliers duals(latest, "", properties_.nodes, {properties_.perimeters, false});
      if (duals.faults > 0) {
        well_formed("latest_multipliers", duals.faults);
      } else if (const auto dual = problem_.qp_dual(options_, duals, latest)) {
        near("qp_dual", qp_.qp_dual, *dual);
      }
    }
    // Format 1 has no unit, and its solver claimed less.
    claims_all_it_can_ = state.has("score_unit");
    if (claims_all_it_can_) {
      const std::vector<double> unit = state.reals("score_unit");
      if (unit == std::vector{0.0} && properties_.unit < kUselessUnit) properties_.unit = 0;
      near("score_unit", unit.size() == 1 ? unit.front() : kUnknown,
           {properties_.unit, properties_.unit});
    }
    if (proof.tightened_faults) well_formed("tightened_multipliers", *proof.tightened_faults);
    if (proof.tree_faults) well_formed("tree", *proof.tree_faults);
  }

  /// A run in one piece has one part. Formats 1 and 2 do not say so.
  void check_single_part() {
    if (summary_.parts) exact("parts", *summary_.parts, 1);
    if (summary_.parts_proven)
      exact("parts_proven", *summary_.parts_proven, summary_.proven_optimal ? 1 : 0);
  }

  /// The summary's `objective_bound` may be the plain sum of the blocks' bounds, or the rounded
  /// one.
  void check_parts(const JointProof& joint, const StateReader& state, bool has_labels) {
    exact("parts", summary_.parts ? *summary_.parts : kUnknown,
          static_cast<double>(joint.parts.size()));
    well_formed("part_of_node", state.integers("parts/of_node") == joint.part_of ? 0 : 1);
    if (!has_labels || joint.sum.faults > 0) return;
    proves_labels_ = joint.rounded.safe;
    for_labels_ = {for_labels_.safe, joint.rounded.strongest, joint.rounded.size,
                   joint.rounded.doubt};

    const std::vector<double> scores = state.reals("parts/objective");
    const std::vector<double> bounds = state.reals("parts/objective_bound");
    const std::vector<std::uint32_t> claims = state.integers("parts/proven");
    const std::size_t count = joint.parts.size();
    const bool fits = scores.size() == count && bounds.size() == count && claims.size() == count;
    std::uint64_t faults = fits ? 0 : 1;
    for (std::size_t part = 0; fits && part < count; ++part) {
      const PartProof& own = joint.parts[part];
      // The solver need not round a bound that it could.
      const Recomputed at_most{bounds[part], own.bound.strongest};
      const bool holds = figure_fits(scores[part], own.score) &&
                         bound_fits(bounds[part], at_most, properties_) &&
                         claims[part] <= (own.proven ? 1U : 0U);
      if (!holds) ++faults;
    }
    well_formed("claims_of_parts", faults);
    exact("parts_proven", summary_.parts_proven ? *summary_.parts_proven : kUnknown,
          static_cast<double>(std::ranges::count(claims, 1U)));
  }

  void check_metric(const Distances& distances) {
    if (distances.links && !distances.has_rows()) {
      if (!well_formed("distances", distances.links->nodes() == properties_.nodes ? 0 : 1)) return;
      const auto [checks, value] = problem_.check_links(*distances.links);
      checks_.insert(checks_.end(), checks.begin(), checks.end());
      if (all_passed(checks)) near("relaxation", summary_.relaxation, value);
      return;
    }
    if (!well_formed("distances", layout_faults(distances, properties_.nodes))) return;
    for (Check& check : problem_.constraints(distances)) checks_.push_back(std::move(check));
    near("relaxation", summary_.relaxation, problem_.relaxation(distances));
    // The cyclic method reports on its iterate, which is not the stored metric.
    if (options_.regularized && options_.method == Method::active) check_qp_point(distances);
  }

  /// The gap follows from the stored figures, which have checks of their own. The status is judged
  /// from the recomputed bound.
  void check_gap() {
    const auto gap_over = [&](double floor) {
      return relative_gap(summary_.relaxation, summary_.bound, floor);
    };
    const double least = gap_over(properties_.gap_floor);
    const double most = gap_over(properties_.gap_floor * properties_.least_floor_share);
    const double gap = std::min(std::max(least, summary_.gap), most);
    near("gap", summary_.gap, {gap, gap});
    const double safe_gap = gap_to(summary_.relaxation, lp_.safe, properties_);
    checks_.push_back(rule("crossing", kOptimalGap, std::max(-safe_gap, 0.0)));

    const double allowed = options_.gap * (1 + kAgreement) + kGapNoise;
    bool met = gap <= allowed && safe_gap <= allowed;
    if (options_.regularized) {
      met = qp_.max_violation <= options_.violation &&
            relative_gap(qp_.qp_primal, qp_.qp_dual, properties_.qp_gap_floor) <= allowed;
    } else if (options_.exact && !options_.objective_gap) {
      met = proven_;
    } else if (options_.objective_gap) {
      met = (proven_ && properties_.unit > 0) ||
            gap_to(objective_, proves_labels_, properties_) <= *options_.objective_gap + kGapNoise;
    }
    const Status status = summary_.status;
    const bool fits = status == Status::converged ? met : status != Status::infeasible;
    exact("status", 1, fits ? 1 : 0);
  }

  void check_labels(const Labels& labels) {
    if (!properties_.labelled) {
      const bool any = !labels.empty() || summary_.objective || summary_.clusters ||
                       summary_.objective_gap || summary_.objective_bound ||
                       summary_.parts_proven || summary_.proven_optimal;
      well_formed("labels", any ? 1 : 0);
      return;
    }
    if (!well_formed("labels", label_faults(labels))) return;
    exact("clusters", summary_.clusters ? *summary_.clusters : kUnknown,
          labels.empty() ? 0 : std::ranges::max(labels) + 1);
    const double objective = summary_.objective.value_or(kUnknown);
    const Figure score = problem_.objective(labels);
    near("objective", objective, score);
    objective_ = score.value;
    check_proof(objective, score);
  }

  std::vector<Check> take_checks() { return std::move(checks_); }

 private:
  void compare_bound(const char* name, double stored, const Recomputed& proven) {
    checks_.push_back(
        {name, stored, static_cast<double>(proven.safe), bound_fits(stored, proven, properties_)});
  }

  void check_proof(double objective, const Figure& score) {
    constexpr double kNoisePerNode = 1e-14;
    const Real unit = properties_.unit;
    proven_ = is_optimal(score, proves_labels_, properties_);
    // The solver allows for more rounding of a score, even for that of weights which these labels
    // do not pay. So only a clear proof must be claimed.
    const double bound = summary_.objective_bound.value_or(kUnknown);
    const double stored_gap = relative_gap(objective, bound, properties_.gap_floor);
    const Real noise =
        (kAgreement + kNoisePerNode * properties_.nodes) * score.size + properties_.sum_error;
    const bool clear =
        proven_ && (unit > 0 ? std::abs(objective - bound) < unit - noise && noise < unit / 8
                             : stored_gap <= kOptimalGap);
    const bool claimed = summary_.proven_optimal;
    checks_.push_back({"proven_optimal", claimed ? 1.0 : 0.0, proven_ ? 1.0 : 0.0,
                       claimed ? proven_ : !(clear && claims_all_it_can_)});

    // With a unit, proven labels are themselves a bound on all others.
    Recomputed proven = for_labels_;
    if (unit > 0 && claimed && proven_ && stronger_by(bound, proven.strongest, properties_) > 0) {
      proven = {score.value, score.value, score.size, properties_.sum_error};
    }
    compare_bound("objective_bound", bound, proven);
    near("objective_gap", summary_.objective_gap.value_or(kUnknown), {stored_gap, stored_gap});
  }

  void check_qp_point(const Distances& distances) {
    const QpValue value = problem_.qp_value(options_, distances);
    Figure primal = value.plain;
    primal += value.ridge;
    near("qp_primal", qp_.qp_primal, primal);
    exact("max_violation", qp_.max_violation, 0);

    Real above = summary_.relaxation;
    Real below = summary_.bound;
    if (const auto factor = problem_.ridge_factor(options_)) {
      above = value.plain.value;
      below = std::max(qp_.qp_dual, 0.0) / *factor;
    } else if (properties_.maximised) {
      std::swap(above, below);
    }
    if (above <= 0 || below <= 0) {
      // The ratio is 1 or infinite, and near 0 rounding errors decide which.
      const double stored = qp_.approximation_ratio;
      checks_.push_back({"approximation_ratio", stored, above > 0 ? HUGE_VAL : 1, stored >= 1});
      return;
    }
    const Real ratio = above / below;
    near("approximation_ratio", qp_.approximation_ratio,
         {.value = ratio,
          .size = ratio + value.plain.size / below,
          .doubt = value.plain.doubt / below});
  }

  bool well_formed(const char* name, std::uint64_t faults) {
    checks_.push_back(rule(name, 0, static_cast<double>(faults)));
    return faults == 0;
  }

  void exact(const char* name, double stored, double recomputed) {
    checks_.push_back({name, stored, recomputed, stored == recomputed});
  }

  void near(const char* name, double stored, const Figure& recomputed) {
    checks_.push_back(
        {name, stored, static_cast<double>(recomputed.value), figure_fits(stored, recomputed)});
  }

  const Formulation& problem_;
  Properties properties_;
  const Options& options_;
  const Summary& summary_;
  RegularizedSummary qp_;
  std::vector<Check> checks_;
  Recomputed lp_;
  Recomputed for_labels_;
  Real proves_labels_ = kUnknown;  // The strongest bound on all labels that is safe.
  Real objective_ = kUnknown;
  bool proven_ = false;
  bool claims_all_it_can_ = false;
};

}  // namespace
}  // namespace verification

std::vector<Check> verify(const Problem& problem, const Options& options, const Result& result,
                          const StateReader& state) {
  validate(problem);
  const auto formulation = verification::formulate_any(problem);
  verification::Verifier verifier(*formulation, options, result.summary);
  if (state.has("parts/of_node")) {
    const bool has_labels = !result.labels.empty() && verifier.label_faults(result.labels) == 0;
    const verification::JointProof joint = verification::prove_by_blocks(
        problem, *formulation, state, has_labels ? result.labels : Labels());
    verifier.check_bounds(joint.sum, state);
    verifier.check_parts(joint, state, has_labels);
  } else {
    verifier.check_bounds(verification::prove(*formulation, state), state);
    verifier.check_single_part();
  }
  const bool stopped = result.summary.status != Status::running;
  if (stopped) verifier.check_metric(result.distances);
  if (stopped || result.summary.objective || !result.labels.empty()) {
    verifier.check_labels(result.labels);
  }
  if (stopped) verifier.check_gap();
  return verifier.take_checks();
}

bool all_passed(const std::vector<Check>& checks) {
  return std::ranges::all_of(checks, &Check::passed);
}

}  // namespace trifix
