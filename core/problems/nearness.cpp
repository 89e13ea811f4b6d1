// Metric nearness. For a finite norm the engine minimises the sum of w |x - d|^p. Entries that
// weigh nothing get no variable until a path needs one.
#include <algorithm>

#include "core/lagrangian.hpp"
#include "core/problems/models.hpp"
#include "core/problems/weight_statistics.hpp"

namespace trifix {
namespace {

// Of the triangles whose sides all have weight.
double worst_violation(const Nearness& problem) {
  const Node nodes = problem.nodes;
  std::vector<double> worst(nodes);
  parallel::for_each(nodes, [&](std::size_t index) {
    const auto i = static_cast<Node>(index);
    const auto known = [&](Node u, Node v) {
      const std::size_t pair = pair_index(nodes, u, v);
      return problem.weights[pair] > 0 ? problem.dissimilarities[pair] : kUnknown;
    };
    double found = 0;
    for (Node j = i + 1; j < nodes; ++j) {
      const double ij = known(i, j);
      for (Node k = j + 1; k < nodes && !std::isnan(ij); ++k) {
        const double excess =
            std::max(ij - known(i, k) - known(j, k), std::abs(known(i, k) - known(j, k)) - ij);
        if (excess > found) found = excess;
      }
    }
    worst[i] = found;
  });
  return nodes == 0 ? 0 : std::ranges::max(worst);
}

// High powers of the errors stay in range only in a unit close to the largest of them.
double unit_of_error(const Nearness& problem, double cap, bool regularized) {
  const bool high_power = problem.norm > 4 && problem.norm < kInfinity && !regularized;
  const double worst = high_power ? worst_violation(problem) : 0;
  if (worst > 0) return std::max(worst, 1e-12 * cap) / 3;
  return cap > 0 ? cap / 3 : 1;
}

class NearnessModel final : public Model {
 public:
  NearnessModel(const Nearness& problem, const Options& options)
      : problem_(problem), inverse_gamma_(inverse_gamma(options)) {
    std::vector<double>& targets = problem_.dissimilarities;
    problem_.weights.resize(targets.size(), 1);
    bool complete = true;
    for (std::size_t pair = 0; pair < targets.size(); ++pair) {
      if (std::isnan(targets[pair])) problem_.weights[pair] = 0;
      if (problem_.weights[pair] > 0) continue;
      targets[pair] = 0;
      complete = false;
    }
    const double p = problem.norm;
    const double weight = typical_size(problem_.weights);
    traits_.nodes = problem.nodes;
    traits_.lower = -kInfinity;  // The triangles keep distances positive, and then prove more.
    traits_.upper = kInfinity;
    traits_.safe_length = traits_.cap = targets.empty() ? 0 : std::ranges::max(targets);
    traits_.shape = {p == 2 ? 1 : p, unit_of_error(problem_, traits_.cap, options.regularized)};
    traits_.distance_scale = std::min(typical_size(targets), 3 * traits_.shape.unit);
    traits_.force_scale = p == kInfinity ? weight / std::max(1.0, problem.nodes * 1.0) : weight;
    if (p == 2) traits_.force_scale *= traits_.distance_scale;
    traits_.gap_floor = 1e-7 * traits_.cap * (p == kInfinity ? weight : std::pow(weight, 1 / p));
    traits_.qp_gap_floor = 1e-7 * traits_.force_scale * traits_.distance_scale;
    traits_.unlisted = complete ? Unlisted::none : Unlisted::free;
    traits_.links_repel = true;
    traits_.curved = p == 2 || options.regularized;
    traits_.sum_of_squares = p == 2;
    traits_.pair_step = p != 2;
    traits_.adjusts = p == kInfinity && !options.regularized;
    traits_.tight_cap = complete && !traits_.adjusts;
  }

  void list_pairs(Node u, std::vector<ListedPair>& pairs) const override {
    for (Node v = u + 1; v < traits_.nodes; ++v) {
      const double weight = problem_.weights[pair_index(traits_.nodes, u, v)];
      if (weight > 0) pairs.push_back({v, weight, true});
    }
  }
  [[nodiscard]] double load(Node /*u*/) const override { return traits_.nodes; }

  [[nodiscard]] Term term(Node u, Node v, double weight) const override {
    const bool square = problem_.norm == 2;
    return {.curvature = square ? 2 * weight : 0,
            .penalty = square ? 0 : weight,
            .ridge = 2 * inverse_gamma_ * weight,
            .target = problem_.dissimilarities[pair_index(traits_.nodes, u, v)],
            .lower = -kInfinity,
            .upper = kInfinity};
  }

  [[nodiscard]] Bound bound(const PairTable& table, const Forces& forces) const override {
    return problem_.norm == 1 ? nonnegative_bound(*this, table, forces)
                              : hoelder_bound(table, forces);
  }

  // If any metric is within t of d, then so are the shortest paths over the lengths d + t / w.
  double adjust(const AdjustInput& input, std::span<double> lengths) const override {
    const PairTable& table = input.table;
    table.for_links([&](std::size_t link) {
      const Term own = term_at(table, link);
      lengths[link] = own.target + input.bound / own.penalty;
    });
    return 0;
  }

  [[nodiscard]] Worth worth(const Tally& tally) const override {
    return {problem_.norm == kInfinity ? tally.largest : tally.value, tally.ridge};
  }

  [[nodiscard]] double report(double value) const override {
    const double p = problem_.norm;
    if (p == 1 || p == kInfinity) return value;
    if (p == 2) return std::sqrt(value);
    return traits_.shape.unit * std::pow(value / traits_.shape.unit, 1 / p);
  }

 private:
  // With g the net forces, g'x <= 0 for every metric, so g'd <= g'(d - x) <= |g|* |d - x|.
  [[nodiscard]] Bound hoelder_bound(const PairTable& table, const Forces& forces) const {
    const double p = problem_.norm;
    const double dual_power = p == kInfinity ? 1 : p / (p - 1);
    const auto size = [&](std::size_t link) {
      const double weight = table.weight[link];
      const double root = p == kInfinity || weight == 1 ? weight : std::pow(weight, 1 / p);
      return std::abs(forces.safe_net(link)) / root;
    };
    const auto gain = table.sum<CheckedSum>([&](CheckedSum& sum, std::size_t pair) {
      const double force = forces.safe_net(pair);
      sum.add(pair < table.links() ? force * term_at(table, pair).target
                                   : std::min(force, 0.0) * traits_.cap);
    });
    const double proven = gain.value - gain.error(table.size());
    if (!(proven > 0)) return {0, 0};
    const double largest =
        table.maximum([&](std::size_t pair) { return pair < table.links() ? size(pair) : 0; });
    const auto powers = table.sum<CheckedSum>([&](CheckedSum& sum, std::size_t pair) {
      if (pair >= table.links()) return;
      const double share = size(pair) / largest;
      sum.add(p == 2 ? share * share : std::pow(share, dual_power));
    });
    const double norm =
        largest * std::pow(powers.value + powers.error(table.size()), 1 / dual_power);
    return {proven / norm * (1 - kConstantError), 1};
  }

  Nearness problem_;
  double inverse_gamma_;
};

}  // namespace

std::unique_ptr<Model> make_model(const Nearness& problem, const Options& options) {
  return std::make_unique<NearnessModel>(problem, options);
}

}  // namespace trifix
