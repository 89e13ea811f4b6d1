// Clustering, modularity, cluster deletion and max cut: linear costs on distances in [0, 1]. Pairs
// that no list names are summed in closed form, so nothing here is quadratic in the nodes.
#include <algorithm>
#include <optional>
#include <utility>

#include "core/verify/formulation.hpp"
#include "core/verify/links.hpp"
#include "core/verify/metric.hpp"
#include "core/verify/pair_costs.hpp"
#include "parallel/loops.hpp"

namespace trifix::verification {
namespace {

/// A pair with its cost, and the sum of the values given for it.
struct Visit {
  PairCost cost;
  bool in_row = false;
  bool given = false;
  Real value = 0;
};

/// Calls visit for each pair of u that has a cost of its own or one of `values`.
template <typename ValueOf, typename Visitor>
void merge_row(const PairCosts& costs, Node u, std::vector<Entry> values, const ValueOf& value_of,
               const Visitor& visit) {
  std::ranges::stable_sort(values, {}, &Entry::v);
  const std::vector<PairCost>& row = costs.rows[u];
  auto cost = row.begin();
  auto value = values.begin();
  while (cost != row.end() || value != values.end()) {
    const bool in_row = cost != row.end() && (value == values.end() || cost->v <= value->v);
    const Node v = in_row ? cost->v : value->v;
    const double repulsion = costs.repulsion * (costs.mass[u] * costs.mass[v]);
    Visit pair{in_row ? *cost++ : PairCost{v, 0, repulsion}, in_row};
    for (; value != values.end() && value->v == v; ++value) {
      pair.given = true;
      pair.value += value_of(*value);
    }
    visit(pair);
  }
}

std::vector<Entry> listed_row(const Distances& distances, Node u) {
  std::vector<Entry> listed;
  for (auto entry = distances.row_start[u]; entry < distances.row_start[u + 1]; ++entry) {
    listed.push_back({distances.columns[entry], distances.values[entry]});
  }
  return listed;
}

Real as_it_is(const Entry& entry) {
  return entry.value;
}

Real unlisted_distance(const Distances& distances) {
  return distances.values.size() == pair_count(distances.nodes) ? 1 : distances.unlisted;
}

/// The solver finds the value of a cut's metric as the sum of these, less what the metric misses.
Real reward(const PairCost& cost) {
  return std::max(-cost.apart, 0.0);
}

/// |w| (|e| + e^2 / gamma), where e is the distance from the end of the box that w prefers.
RidgeTerm disagreement_term(const PairCost& cost, const Options& options) {
  const Real weight = cost.apart - cost.together;
  return {.penalty = std::abs(weight),
          .ridge = 2 * std::abs(weight) / options.gamma.value_or(1),
          .target = weight > 0 ? 0.0 : 1.0};
}

class BoxProblem : public Formulation {
 public:
  BoxProblem(PairCosts costs, const Properties& properties)
      : costs_(std::move(costs)), properties_(properties) {
    properties_.in_unit_box = true;
  }

  [[nodiscard]] Properties properties() const override { return properties_; }
  [[nodiscard]] const PairCosts* pair_costs() const override { return &costs_; }

  // Each pair is at the end of the box that its reduced cost prefers. Only the cost at that end
  // counts towards the error, so a huge weight that is never paid makes the bound no less sharp.
  [[nodiscard]] Figure bound(const Multipliers& multipliers, Lean lean) const override {
    const auto value_of = [&](const Entry& entry) { return multipliers.value_of(entry, lean); };
    const auto cost_of = [&](double cost) {
      return leaned(cost, lean, costs_.cost_error * std::abs(cost));
    };
    Figure total = sum_rows([&](Node u, Figure& sum) {
      merge_row(costs_, u, multipliers.entries_of(u), value_of, [&](const Visit& pair) {
        Figure at_one;
        at_one.add(cost_of(pair.cost.apart));
        at_one.add(multipliers.scale * pair.value);
        const Real apart = leaned(at_one.value, lean, at_one.lost);
        sum.add(is_fixed(pair) ? apart : std::min(apart, cost_of(pair.cost.together)));
        sum.size += std::abs(pair.cost.apart) + pair.cost.together * (pair.given ? 1 : 0);
      });
    });
    total.add(multipliers.scale * multipliers.constant(lean));
    total.size += multipliers.scale * multipliers.size;
    Figure reported = report(total);
    reported.value = leaned(reported.value, lean, std::copysign(reported.lost, costs_.factor));
    return reported;
  }

  // No pair is sent more than its repulsion, and no path is shorter than the distance of its ends.
  // So the flow earns what it sends, less its loads times the distances of the edges.
  [[nodiscard]] std::optional<Figure> flow_bound(const RoutedFlow& flow, Lean lean) const override {
    Real unit = flow.mass_unit;
    for (Node u = 0; u < properties_.nodes; ++u) {
      if (flow.masses[u] > 0)
        unit = std::min<Real>(unit, static_cast<Real>(costs_.mass[u]) / flow.masses[u]);
    }
    const Real scale = costs_.repulsion * unit * unit / static_cast<Real>(2 * flow.rounds);
    const Real error = flow.error + 4 * costs_.cost_error;
    Figure total = sum_rows([&](Node u, Figure& sum) {
      merge_row(costs_, u, flow.loads[u], as_it_is, [&](const Visit& pair) {
        const Real load = scale * pair.value;
        const Real demand = repulsion(u, pair.cost.v);
        const Real apart =
            leaned(pair.cost.apart - load, lean, error * (std::abs(pair.cost.apart) + load));
        const Real together =
            leaned(pair.cost.together - demand, lean, error * (pair.cost.together + demand));
        sum.add(std::min(apart, together));
        sum.size += std::abs(pair.cost.apart) + demand;
      });
    });
    total.add(leaned(scale * flow.sent, lean, error * scale * flow.sent));
    Figure reported = report(total);
    reported.value = leaned(reported.value, lean, std::copysign(reported.lost, costs_.factor));
    return reported;
  }

  // Any lengths give a metric, and with two sides any that leave no short odd cycle.
  [[nodiscard]] std::pair<std::vector<Check>, Figure> check_links(
      const LinkMetric& metric) const override {
    if (as_labels(metric) || metric.two_sided() != properties_.perimeters) {
      return Formulation::check_links(metric);
    }
    const LinkPaths paths(metric);
    const Check feasible = metric.two_sided()
                               ? rule("odd_cycles", kFeasible, paths.odd_cycle_violation())
                               : rule("box", 0, std::abs(metric.cap() - 1));
    std::vector<Edge> edges;
    for (Node u = 0; u < properties_.nodes; ++u) {
      for (const PairCost& cost : costs_.rows[u]) edges.push_back({u, cost.v});
    }
    const bool others_are_free = costs_.repulsion == 0 && !costs_.others_are_apart;
    const LinkPaths::Survey found =
        paths.survey(edges, others_are_free ? std::span<const double>() : costs_.mass);
    const double* x = found.distances.data();
    Figure total;
    Figure
        unlisted;  // The sum of the masses times 1 - x, over the pairs without a cost of their own.
    unlisted.add(found.closeness);
    for (Node u = 0; u < properties_.nodes; ++u) {
      for (const PairCost& cost : costs_.rows[u]) {
        const Real distance = *x++;
        const Real near = 1 - distance;
        total.add(cost.apart * distance + cost.together * near);
        total.size += reward(cost);
        unlisted.add(-near * costs_.mass[u] * costs_.mass[cost.v]);
      }
    }
    total += {costs_.repulsion * unlisted.value, costs_.repulsion * unlisted.size};
    std::vector<Check> checks{feasible};
    if (costs_.others_are_apart) {
      checks.push_back(rule("non_edges", kFeasible * static_cast<double>(unlisted.size),
                            static_cast<double>(unlisted.value)));
    }
    return {checks, report(total)};
  }

  // A pair whose weight is 0 but for rounding errors counts as attractive.
  [[nodiscard]] std::vector<Edge> attractive_pairs() const override {
    std::vector<Edge> pairs;
    for (Node u = 0; u < properties_.nodes; ++u) {
      for (const auto& [v, apart, together] : costs_.rows[u]) {
        if (apart - together > -1e-9 * repulsion(u, v)) pairs.push_back({u, v});
      }
    }
    return pairs;
  }

  [[nodiscard]] std::unique_ptr<Formulation> restricted(
      std::span<const Node> nodes) const override {
    PairCosts own = costs_among(costs_, nodes);
    Properties properties = properties_;
    properties.nodes = static_cast<Node>(nodes.size());
    if (costs_.offset_size > 0)
      properties.gap_floor *= static_cast<double>(own.offset_size / costs_.offset_size);
    return std::make_unique<BoxProblem>(std::move(own), properties);
  }

  [[nodiscard]] Figure relaxation(const Distances& distances) const override {
    const Real unlisted = unlisted_distance(distances);
    Figure total = sum_rows([&](Node u, Figure& sum) {
      merge_row(costs_, u, listed_row(distances, u), as_it_is, [&](const Visit& pair) {
        const Real x = pair.given ? pair.value : unlisted;
        sum.add(pair.cost.apart * x + pair.cost.together * (1 - x));
        sum.add(-repulsion(u, pair.cost.v) * (1 - unlisted));
        sum.size += reward(pair.cost);
      });
    });
    total.add(repulsion_within(Labels(properties_.nodes)) * (1 - unlisted));
    return report(total);
  }

  [[nodiscard]] Figure objective(const Labels& labels) const override {
    Figure total = sum_rows([&](Node u, Figure& sum) {
      for (const PairCost& cost : costs_.rows[u]) {
        const bool together = labels[u] == labels[cost.v];
        sum.add(together ? cost.together : cost.apart);
        if (together) sum.add(-repulsion(u, cost.v));
      }
    });
    total.add(repulsion_within(labels));
    return report(total);
  }

  [[nodiscard]] std::vector<Check> constraints(const Distances& distances) const override {
    const Extent range = extent(distances);
    const Check box = rule("box", kFeasible, std::max(0 - range.shortest, range.longest - 1));
    if (!properties_.perimeters) {
      return {box, rule("triangles", kFeasible, triangle_violation(distances))};
    }
    const TripletViolations worst = check_all_triplets(distances);
    return {box, rule("triangles", kFeasible, worst.triangle),
            rule("perimeters", kFeasible, worst.perimeter)};
  }

  [[nodiscard]] std::optional<Figure> qp_dual(const Options& options,
                                              const Multipliers& multipliers,
                                              const StateReader& /*state*/) const override {
    Figure total = sum_rows([&](Node u, Figure& sum) {
      merge_row(costs_, u, multipliers.entries_of(u), as_it_is, [&](const Visit& pair) {
        if (pair.given) sum.add(ridge_term(pair, options).least(pair.value));
      });
    });
    total.add(multipliers.constant(Lean::none));
    total.size += multipliers.size;
    total.doubt = doubt_of_costs();
    return total;
  }

  [[nodiscard]] QpValue qp_value(const Options& options,
                                 const Distances& distances) const override {
    const Real unlisted = unlisted_distance(distances);
    auto total = sum_rows<QpValue>([&](Node u, QpValue& sum) {
      merge_row(costs_, u, listed_row(distances, u), as_it_is, [&](const Visit& pair) {
        sum.add(ridge_term(pair, options), pair.given ? pair.value : unlisted);
        sum.plain.size += std::abs(pair.cost.apart);
      });
    });
    total.plain.doubt = doubt_of_costs() * (1 + 1 / options.gamma.value_or(1));
    return total;
  }

  [[nodiscard]] std::optional<double> ridge_factor(const Options& options) const override {
    return 1 + 1 / options.gamma.value_or(1);
  }

 protected:
  /// Whether the distance must be 1.
  [[nodiscard]] bool is_fixed(const Visit& pair) const {
    return costs_.others_are_apart && !pair.in_row;
  }

 private:
  /// The cyclic method solves the paper's problem, which has no box.
  [[nodiscard]] virtual RidgeTerm ridge_term(const Visit& pair, const Options& options) const {
    RidgeTerm term = disagreement_term(pair.cost, options);
    if (options.method == Method::cyclic && term.ridge > 0) {
      term.lower = -kInfinity;
      term.upper = kInfinity;
    }
    return term;
  }

  template <typename Sum = Figure, typename AddRow>
  [[nodiscard]] Sum sum_rows(const AddRow& add_row) const {
    return parallel::sum(properties_.nodes, [&](std::size_t u) {
      Sum sum;
      add_row(static_cast<Node>(u), sum);
      return sum;
    });
  }

  [[nodiscard]] Real repulsion(Node u, Node v) const {
    return static_cast<Real>(costs_.repulsion) * costs_.mass[u] * costs_.mass[v];
  }

  /// The cost of the pairs that are together, if none of them had a cost of its own.
  [[nodiscard]] Real repulsion_within(const Labels& labels) const {
    std::vector<Real> mass_so_far(labels.size());
    Real products = 0;
    for (std::size_t u = 0; u < labels.size(); ++u) {
      products += mass_so_far[labels[u]] * costs_.mass[u];
      mass_so_far[labels[u]] += costs_.mass[u];
    }
    return costs_.repulsion * products;
  }

  /// A cost of modularity is the difference of two terms, and has the rounding errors of both.
  [[nodiscard]] Real doubt_of_costs() const {
    return costs_.cost_error * costs_.offset_size / std::abs(costs_.factor);
  }

  [[nodiscard]] Figure report(const Figure& cost) const {
    return {costs_.offset + costs_.factor * cost.value,
            costs_.offset_size + std::abs(costs_.factor) * cost.size,
            costs_.cost_error * costs_.offset_size + std::abs(costs_.factor) * cost.lost};
  }

  PairCosts costs_;
  Properties properties_;
};

class Deletion : public BoxProblem {
 public:
  explicit Deletion(const Graph& graph)
      : BoxProblem(deletion_costs(graph), {.nodes = graph.nodes,
                                           .unit = common_unit(weights_of(graph)),
                                           .sum_error = worst_sum_error(graph)}),
        graph_(neighbours_of(graph, false)) {}

  [[nodiscard]] std::vector<Check> constraints(const Distances& distances) const override {
    std::vector<Check> checks = BoxProblem::constraints(distances);
    checks.push_back(rule("non_edges", kFeasible, non_edge_violation(distances, graph_)));
    return checks;
  }

  /// The pairs that are together and no edge, each counted at both ends.
  [[nodiscard]] std::uint64_t label_faults(const Labels& labels) const override {
    std::vector<std::uint64_t> sizes(labels.size());
    for (const Node label : labels) ++sizes[label];
    std::uint64_t faults = 0;
    for (Node u = 0; u < graph_.size(); ++u) {
      faults += sizes[labels[u]] - 1;
      for (const Neighbour& edge : graph_[u]) faults -= labels[edge.v] == labels[u] ? 1 : 0;
    }
    return faults;
  }

  [[nodiscard]] std::optional<double> ridge_factor(const Options& options) const override {
    return 1 + 0.5 / options.gamma.value_or(1);
  }

 private:
  [[nodiscard]] RidgeTerm ridge_term(const Visit& pair, const Options& options) const override {
    if (is_fixed(pair)) return {.lower = 1};
    return {.slope = pair.cost.apart, .ridge = pair.cost.apart / options.gamma.value_or(1)};
  }

  Neighbours graph_;
};

class TwoSides : public BoxProblem {
 public:
  using BoxProblem::BoxProblem;

  [[nodiscard]] std::uint64_t label_faults(const Labels& labels) const override {
    return std::ranges::count_if(labels, [](Node side) { return side > 1; });
  }

  [[nodiscard]] std::optional<double> ridge_factor(const Options& /*options*/) const override {
    return {};
  }

 private:
  [[nodiscard]] RidgeTerm ridge_term(const Visit& pair, const Options& options) const override {
    return disagreement_term(pair.cost, options);
  }
};

}  // namespace

template <>
std::unique_ptr<Formulation> formulate(const Clustering& problem) {
  Properties properties{.nodes = problem.graph.nodes};
  if (problem.weights == Weights::listed) {
    properties.unit = common_unit(weights_of(problem.graph));
    properties.sum_error = worst_sum_error(problem.graph);
  }
  if (problem.weights == Weights::unit) properties.unit = 1;
  if (problem.weights == Weights::lambda) {
    properties.unit = common_unit({problem.lambda, 1 - problem.lambda});
  }
  return std::make_unique<BoxProblem>(clustering_costs(problem), properties);
}

template <>
std::unique_ptr<Formulation> formulate(const Modularity& problem) {
  constexpr double kFloor = 1e-6;
  PairCosts costs = modularity_costs(problem);
  // A pair adds (2m A - resolution d d') / 2m^2, and -factor is 1 / m.
  std::vector<double> weights = weights_of(problem.graph);
  weights.insert(weights.end(), problem.self_loops.begin(), problem.self_loops.end());
  const Real share = common_unit(weights) * costs.factor;
  const Real unit = common_unit({1, problem.resolution}) * share * share / 2;
  const Properties properties{.nodes = problem.graph.nodes,
                              .maximised = true,
                              .unit = static_cast<double>(unit),
                              .gap_floor = kFloor,
                              .qp_gap_floor = kFloor / static_cast<double>(-costs.factor)};
  return std::make_unique<BoxProblem>(std::move(costs), properties);
}

template <>
std::unique_ptr<Formulation> formulate(const ClusterDeletion& problem) {
  return std::make_unique<Deletion>(problem.graph);
}

template <>
std::unique_ptr<Formulation> formulate(const MaxCut& problem) {
  PairCosts costs = edge_costs(problem.graph);
  Real positive = 0;
  for (auto& row : costs.rows) {
    for (PairCost& pair : row) {
      positive += std::max(pair.apart, 0.0);
      pair.apart = -pair.apart;
    }
  }
  costs.factor = -1;
  const double floor = 1e-6 * static_cast<double>(positive);
  const Properties properties{.nodes = problem.graph.nodes,
                              .maximised = true,
                              .perimeters = true,
                              .unit = common_unit(weights_of(problem.graph)),
                              .sum_error = worst_sum_error(problem.graph),
                              .gap_floor = floor,
                              .qp_gap_floor = floor};
  return std::make_unique<TwoSides>(std::move(costs), properties);
}

}  // namespace trifix::verification
