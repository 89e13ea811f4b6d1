// The general form. Shortest paths repair the triangles and keep the upper bounds; the lower bounds
// and the rows are met only in the limit, to a tolerance.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/lagrangian.hpp"
#include "core/problems/models.hpp"
#include "core/problems/weight_statistics.hpp"
#include "trifix/error.hpp"

namespace trifix {
namespace {

// Lowers each entry of a condensed matrix to the shortest path between its ends.
void close_paths(Node nodes, std::span<double> lengths) {
  std::vector<double> to_middle(nodes);
  for (Node middle = 0; middle < nodes; ++middle) {
    for (Node v = 0; v < nodes; ++v)
      to_middle[v] = v == middle ? 0 : lengths[pair_index(nodes, middle, v)];
    parallel::for_ranges(nodes - 1, 128, [&](std::size_t begin, std::size_t end) {
      for (auto u = static_cast<Node>(begin); u < end; ++u) {
        double* row = &lengths[pair_index(nodes, u, u + 1)];
        for (Node v = u + 1; v < nodes; ++v, ++row)
          *row = std::min(*row, to_middle[u] + to_middle[v]);
      }
    });
  }
}

// Adds up the coefficients of a repeated pair, and drops those of 0.
LinearRow combined(const LinearRow& row) {
  std::map<std::pair<Node, Node>, double> sums;
  for (const auto& [u, v, value] : row.coefficients) sums[std::minmax(u, v)] += value;
  LinearRow result{{}, row.lower, row.upper};
  for (const auto& [pair, value] : sums) {
    if (value != 0) result.coefficients.push_back({pair.first, pair.second, value});
  }
  return result;
}

class GeneralModel final : public Model {
 public:
  GeneralModel(GeneralProblem problem, const Options& options)
      : problem_(std::move(problem)), inverse_gamma_(inverse_gamma(options)) {
    const std::size_t pairs = problem_.costs.size();
    problem_.quadratic.resize(pairs, 0);
    problem_.lower.resize(pairs, 0);
    problem_.upper.resize(pairs, kInfinity);
    for (double& lower : problem_.lower) lower = std::max(lower, 0.0);
    for (LinearRow& row : problem_.rows) row = combined(row);
    tighten_upper_bounds();
    set_scales();
    traits_.nodes = problem_.nodes;
    traits_.upper = kInfinity;
    traits_.safe_length = 0;
    traits_.unlisted = Unlisted::none;
    traits_.links_repel = traits_.curved = traits_.pair_step = true;
    traits_.adjusts = traits_.tight_cap = true;
    traits_.closes = traits_.repairs_all = false;
  }

  void list_pairs(Node u, std::vector<ListedPair>& pairs) const override {
    for (Node v = u + 1; v < traits_.nodes; ++v) pairs.push_back({v, 1, true});
  }
  [[nodiscard]] double load(Node /*u*/) const override { return traits_.nodes; }

  [[nodiscard]] Term term(Node u, Node v, double /*weight*/) const override {
    const std::size_t pair = place(u, v);
    return {.cost = problem_.costs[pair],
            .curvature = problem_.quadratic[pair],
            .ridge = inverse_gamma_ * std::abs(problem_.costs[pair]),
            .lower = problem_.lower[pair],
            .upper = std::max(problem_.lower[pair], problem_.upper[pair])};
  }
  [[nodiscard]] std::span<const LinearRow> rows() const override { return problem_.rows; }

  [[nodiscard]] Bound bound(const PairTable& table, const Forces& forces) const override {
    if (contradictory_ || proves_infeasible(*this, table, forces)) return {kInfinity};
    return {lagrangian_bound(*this, table, forces)};
  }

  double adjust(const AdjustInput& input, std::span<double> lengths) const override {
    const PairTable& table = input.table;
    const auto place_of = [&](std::size_t link) {
      return place(table.tiling().to_user(table.low(link)),
                   table.tiling().to_user(table.high(link)));
    };
    std::vector<double> metric(lengths.size());
    table.for_links([&](std::size_t link) { metric[place_of(link)] = lengths[link]; });
    close_paths(traits_.nodes, metric);
    table.for_links([&](std::size_t link) { lengths[link] = metric[place_of(link)]; });
    return relative_violation(metric);
  }

 private:
  [[nodiscard]] std::size_t place(Node u, Node v) const { return pair_index(problem_.nodes, u, v); }

  // Loosened a little, so that rounding cannot cut off a feasible point.
  void tighten_upper_bounds() {
    std::vector<double> implied = problem_.upper;
    for (const LinearRow& row : problem_.rows) {
      const auto& terms = row.coefficients;
      const auto positive =
          std::ranges::count_if(terms, [](const Coefficient& c) { return c.value > 0; });
      if (terms.empty()) contradictory_ = contradictory_ || row.lower > 0 || row.upper < 0;
      if (positive != 0 && positive != std::ssize(terms)) continue;
      for (const auto& [u, v, value] : terms) {
        double& upper = implied[place(u, v)];
        upper = std::min(upper, (value > 0 ? row.upper : row.lower) / value);
      }
    }
    if (std::ranges::any_of(implied, [](double upper) { return upper < 0; })) contradictory_ = true;
    for (double& upper : implied) upper = std::max(upper, 0.0);
    close_paths(problem_.nodes, implied);
    for (std::size_t pair = 0; pair < implied.size(); ++pair) {
      double& upper = problem_.upper[pair];
      upper = std::min(upper, implied[pair] * (1 + 4 * kRoundoff * problem_.nodes));
      contradictory_ = contradictory_ || problem_.lower[pair] > upper;
      if (upper == kInfinity && problem_.quadratic[pair] == 0) {
        throw InputError(
            fmt::format("pair {} has neither a quadratic term nor a finite upper bound, so nothing "
                        "can be proven; "
                        "give it an upper bound",
                        pair));
      }
    }
  }

  void set_scales() {
    std::vector<double> lengths;
    for (std::size_t pair = 0; pair < problem_.costs.size(); ++pair) {
      const double curvature = problem_.quadratic[pair];
      const double wish = curvature > 0 ? std::abs(problem_.costs[pair]) / curvature : kInfinity;
      lengths.push_back(std::max(problem_.lower[pair], std::min(wish, problem_.upper[pair])));
    }
    double longest = lengths.empty() ? 0 : std::ranges::max(lengths);
    for (const LinearRow& row : problem_.rows) {
      for (const Coefficient& coefficient : row.coefficients) {
        for (const double limit : {row.lower, row.upper}) {
          if (std::isfinite(limit))
            longest = std::max(longest, std::abs(limit / coefficient.value));
        }
      }
    }
    traits_.distance_scale = typical_size(lengths);
    traits_.force_scale = typical_size(problem_.costs);
    traits_.gap_floor = traits_.qp_gap_floor = 1e-6 * traits_.force_scale * traits_.distance_scale;
    // Only a proof of infeasibility uses this, for the pairs that have no upper bound.
    constexpr double kReach = 1e6;
    traits_.cap = kReach * std::max(longest, traits_.distance_scale);
  }

  [[nodiscard]] double relative_violation(std::span<const double> metric) const {
    double worst = 0;
    for (std::size_t pair = 0; pair < metric.size(); ++pair) {
      const double lower = problem_.lower[pair];
      worst = std::max(worst, (lower - metric[pair]) / std::max(lower, traits_.distance_scale));
    }
    for (const LinearRow& row : problem_.rows) {
      double sum = 0;
      double size = 0;
      for (const auto& [u, v, value] : row.coefficients) {
        sum += value * metric[place(u, v)];
        size += std::abs(value) * std::max(metric[place(u, v)], traits_.distance_scale);
      }
      if (size > 0) worst = std::max({worst, (row.lower - sum) / size, (sum - row.upper) / size});
    }
    return worst;
  }

  GeneralProblem problem_;
  double inverse_gamma_;
  bool contradictory_ = false;
};

}  // namespace

std::unique_ptr<Model> make_model(const GeneralProblem& problem, const Options& options) {
  return std::make_unique<GeneralModel>(problem, options);
}

}  // namespace trifix
