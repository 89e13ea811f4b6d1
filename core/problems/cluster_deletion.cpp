// Cluster deletion: the sum of w x over the edges, with every other pair fixed at 1. A triangle
// with one such side is the constraint of an open wedge.
#include <algorithm>

#include "core/lagrangian.hpp"
#include "core/paths/link_graph.hpp"
#include "core/problems/models.hpp"
#include "core/problems/weight_statistics.hpp"

namespace trifix {
namespace {

// The worst violation among the triangles and wedges whose two short sides meet at `apex`.
double worst_at(Node apex, const AdjustInput& input, std::span<const double> lengths) {
  const LinkGraph& graph = input.graph;
  std::vector<std::pair<double, Node>> arcs;
  for (std::size_t arc = graph.begin(apex); arc < graph.end(apex); ++arc) {
    arcs.emplace_back(graph.lengths()[arc], graph.targets()[arc]);
  }
  std::ranges::sort(arcs);
  double worst = 0;
  for (std::size_t first = 0; first < arcs.size(); ++first) {
    for (std::size_t second = first + 1; second < arcs.size(); ++second) {
      const double path = arcs[first].first + arcs[second].first;
      if (1 - path <= worst) break;
      const PairId link = input.table.find(arcs[first].second, arcs[second].second, true);
      worst = std::max(worst, (link == kNoPair ? 1 : lengths[link]) - path);
    }
  }
  return worst;
}

class ClusterDeletionModel final : public Model {
 public:
  ClusterDeletionModel(const Graph& graph, const Options& options)
      : graph_(Adjacency::from(graph)),
        inverse_gamma_(inverse_gamma(options)),
        whole_(whole_weights(graph)) {
    traits_.nodes = graph.nodes;
    traits_.force_scale = typical_size(graph_.values);
    traits_.links_repel = true;
    traits_.curved = options.regularized;
    traits_.adjusts = true;
    traits_.closes = false;
  }

  void list_pairs(Node u, std::vector<ListedPair>& pairs) const override {
    for (std::size_t arc = graph_.start[u]; arc < graph_.start[u + 1]; ++arc) {
      if (graph_.targets[arc] > u) pairs.push_back({graph_.targets[arc], graph_.values[arc], true});
    }
  }
  [[nodiscard]] const Adjacency* structure() const override { return &graph_; }
  [[nodiscard]] double load(Node u) const override {
    return static_cast<double>(graph_.degree(u)) + 1;
  }
  [[nodiscard]] double unlisted_weight(Node /*u*/, Node /*v*/) const override { return kNoEdge; }

  [[nodiscard]] Term term(Node /*u*/, Node /*v*/, double weight) const override {
    if (weight == kNoEdge) return {.target = 1, .lower = 1};
    return {.cost = weight, .ridge = inverse_gamma_ * weight};
  }
  [[nodiscard]] double start(const Term& /*term*/) const override { return kWedgeLength; }

  [[nodiscard]] Bound bound(const PairTable& table, const Forces& forces) const override {
    return nonnegative_bound(*this, table, forces);
  }

  // Adding s(u) + s(v) to every pair uv gains 2 s(k) in each constraint with apex k, and cutting a
  // metric off at 1 leaves a metric.
  double adjust(const AdjustInput& input, std::span<double> lengths) const override {
    std::vector<double> share(traits_.nodes);
    parallel::for_ranges(share.size(), 64, [&](std::size_t begin, std::size_t end) {
      for (auto u = static_cast<Node>(begin); u < end; ++u)
        share[u] = worst_at(u, input, lengths) / 2;
    });
    const PairTable& table = input.table;
    table.for_links([&](std::size_t link) {
      lengths[link] =
          std::min(1.0, lengths[link] + share[table.low(link)] + share[table.high(link)]);
    });
    return 0;
  }

  [[nodiscard]] std::optional<double> ridge_factor() const override {
    return 1 + inverse_gamma_ / 2;
  }

  [[nodiscard]] std::optional<Rounded> round(const RoundingInput& input) const override {
    RoundingInput own = input;
    own.good_enough = attainable(input.good_enough, whole_);
    Labels labels = round_to_cliques(graph_, own);
    const double objective = cut_weight(graph_, labels);
    return Rounded{std::move(labels), objective, whole_};
  }

 private:
  static constexpr double kNoEdge = -1;

  Adjacency graph_;
  double inverse_gamma_;
  bool whole_;
};

}  // namespace

std::unique_ptr<Model> make_model(const ClusterDeletion& problem, const Options& options) {
  return std::make_unique<ClusterDeletionModel>(problem.graph, options);
}

}  // namespace trifix
