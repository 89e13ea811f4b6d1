// The Leighton-Rao relaxation: the sum of w x over the edges, where all distances add up to n.
#include <algorithm>
#include <numeric>

#include "core/problems/models.hpp"
#include "core/problems/sparsest_cut_bound.hpp"
#include "core/problems/weight_statistics.hpp"

namespace trifix {
namespace {

class SparsestCutModel final : public Model {
 public:
  SparsestCutModel(const SparsestCut& problem, const Options& options)
      : graph_(Adjacency::from(problem.graph)),
        inverse_gamma_(inverse_gamma(options, 5)),
        lambda_(problem.lambda.value_or(1.0 / problem.graph.nodes)),
        connected_(std::ranges::max(components(graph_)) == 0) {
    const double n = problem.graph.nodes;
    traits_.nodes = problem.graph.nodes;
    traits_.upper = traits_.cap = n / (n - 1);
    traits_.distance_scale = 2 / (n - 1);
    traits_.safe_length = connected_ ? traits_.distance_scale : 0;
    traits_.force_scale = typical_size(graph_.values) / n;
    traits_.unlisted = Unlisted::none;
    traits_.links_repel = true;  // The total pushes on edges too, and may outweigh a light one.
    traits_.long_paths = true;
    traits_.curved = traits_.tight_cap = options.regularized;
    traits_.total = n;
  }

  void list_pairs(Node u, std::vector<ListedPair>& pairs) const override {
    for (Node v = u + 1; v < traits_.nodes; ++v) {
      const double* weight = graph_.find(u, v);
      const bool edge = weight != nullptr && *weight > 0;
      pairs.push_back({v, edge ? *weight : kNoEdge, edge});
    }
  }
  [[nodiscard]] const Adjacency* structure() const override { return &graph_; }
  [[nodiscard]] double load(Node /*u*/) const override { return traits_.nodes; }

  [[nodiscard]] Term term(Node /*u*/, Node /*v*/, double weight) const override {
    const bool edge = weight != kNoEdge;
    return {.cost = edge ? weight : 0,
            .ridge = inverse_gamma_ * (edge ? weight : lambda_),
            .upper = traits_.upper};
  }
  [[nodiscard]] double start(const Term& term) const override {
    return (term.cost > 0 ? 0.1 : 1) * traits_.distance_scale;
  }

  [[nodiscard]] Bound bound(const PairTable& table, const Forces& forces) const override {
    return sparsest_cut_bound(table, forces);
  }

  [[nodiscard]] Worth worth(const Tally& tally) const override {
    if (tally.distance == 0) return {};
    const double stretch = traits_.nodes / tally.distance;
    return {stretch * tally.value, stretch * stretch * tally.ridge, stretch};
  }

  // The theorem needs a connected, unweighted graph of more than 4 nodes, and a sparsest cut with
  // 2 nodes on each side. That is so if some cut beats every single node.
  [[nodiscard]] std::optional<double> a_priori_ratio(
      std::optional<double> objective) const override {
    const double n = traits_.nodes;
    const bool unweighted = std::ranges::all_of(graph_.values, [](double w) { return w == 1; });
    if (!connected_ || !unweighted || n <= 4 || lambda_ >= 1 || !objective) return {};
    for (Node u = 0; u < traits_.nodes; ++u) {
      const double alone = n * static_cast<double>(graph_.degree(u)) / (n - 1);
      if (*objective >= alone * (1 - 1e-12)) return {};
    }
    return 1 + (1 + lambda_ * n) * inverse_gamma_ / 2;
  }

  [[nodiscard]] std::optional<Rounded> round(const RoundingInput& input) const override {
    Labels labels = round_to_sparse_cut(graph_, input);
    const double objective = sparsity(graph_, labels);
    return Rounded{std::move(labels), objective};
  }

 private:
  static constexpr double kNoEdge = -1;

  Adjacency graph_;
  double inverse_gamma_;
  double lambda_;
  bool connected_;
};

}  // namespace

std::unique_ptr<Model> make_model(const SparsestCut& problem, const Options& options) {
  return std::make_unique<SparsestCutModel>(problem, options);
}

}  // namespace trifix
