// Cluster deletion: the sum of w x over the edges, with every other pair fixed at 1. A triangle
// with one such side is the constraint of an open wedge.
#include <algorithm>

#include "core/bound/bounds.hpp"
#include "core/problems/checks.hpp"
#include "core/problems/definition.hpp"
#include "core/problems/splitting.hpp"
#include "core/problems/weight_statistics.hpp"
#include "core/repair/wedge_repair.hpp"
#include "core/search/margins.hpp"
#include "core/search/scores.hpp"
#include "core/search/searches.hpp"
#include "core/separation/separators.hpp"

namespace trifix {
namespace {

class Deletion final : public Objective, public Support, public Scoring {
 public:
  explicit Deletion(const Graph& graph) : graph_(adjacency_of(graph)), weights_(graph) {
    traits_.cost_scale = typical_size(graph_);
  }

  [[nodiscard]] Term term(Node /*u*/, Node /*v*/, double weight) const override {
    if (weight == kNoEdge) return {.target = 1, .lower = 1};
    return {.cost = weight};
  }
  [[nodiscard]] double start(const Term& /*term*/) const override { return kWedgeLength; }
  [[nodiscard]] Bound bound(const Workspace& workspace, const DualProduct& product) const override {
    return nonnegative_bound(workspace, product);
  }

  [[nodiscard]] Node nodes() const override { return graph_.nodes(); }
  [[nodiscard]] Unlisted unlisted() const override { return Unlisted::fixed; }
  void list_pairs(Node u, std::vector<ListedPair>& pairs) const override {
    for (const auto& [v, weight] : graph_[u]) {
      if (v > u) pairs.push_back({v, weight, true});
    }
  }
  [[nodiscard]] double unlisted_weight(Node /*u*/, Node /*v*/) const override { return kNoEdge; }
  [[nodiscard]] const Adjacency* structure() const override { return &graph_; }
  [[nodiscard]] double load(Node u) const override {
    return static_cast<double>(graph_.degree(u)) + 1;
  }

  [[nodiscard]] double score(const Labels& labels) const override {
    return cut_weight(graph_, labels);
  }
  [[nodiscard]] std::vector<double> margins(const Labels& labels) const override {
    return clique_margins(graph_, labels);
  }
  [[nodiscard]] std::vector<Edge> disagreements(const Labels& labels) const override {
    return edges_between_clusters(graph_, labels);
  }
  [[nodiscard]] double unit() const override { return weights_.unit(); }
  [[nodiscard]] double error(double score) const override { return weights_.sum_error(score); }
  // Veldt, Gleich and Wirth (2018) prove this factor for equal weights.
  [[nodiscard]] double rounding_factor() const override { return 2; }
  [[nodiscard]] std::optional<LabelFault> fault(const Labels& labels) const override {
    std::vector<std::size_t> sizes(labels.size());
    for (const Node label : labels) ++sizes[label];
    for (Node u = 0; u < nodes(); ++u) {
      const auto with_u = [&](Node v) { return labels[v] == labels[u]; };
      const auto inside =
          std::ranges::count_if(graph_[u], [&](const Arc& arc) { return with_u(arc.target); });
      if (static_cast<std::size_t>(inside) + 1 == sizes[labels[u]]) continue;
      Node v = 0;
      while (v == u || !with_u(v) || find_edge(graph_, u, v)) ++v;
      return LabelFault{"{} and {} are in one cluster but have no edge, so it is no clique",
                        {u, v}};
    }
    return {};
  }

 private:
  static constexpr double kNoEdge = -1;

  Adjacency graph_;
  CommonUnit weights_;
};

}  // namespace

template <>
void Definition<ClusterDeletion>::check(const ClusterDeletion& problem) {
  using namespace checks;
  check_graph(problem.graph, "cluster deletion");
}

template <>
Sizes Definition<ClusterDeletion>::sizes(const ClusterDeletion& problem,
                                         const Options& /*options*/) {
  return Sizes::sparse(problem.graph);
}

template <>
Model Definition<ClusterDeletion>::model(const ClusterDeletion& problem,
                                         const ModelSettings& /*settings*/) {
  const auto own = std::make_shared<const Deletion>(problem.graph);
  constexpr PathRules kRules{.links_repel = true};
  return {
      .objective = own,
      .support = own,
      .separator = [=](const Workspace& workspace) { return path_separator(workspace, kRules); },
      .repair = make_plug_in<WedgeRepair>,
      .ridge = {.per_slope = 1, .excess = 0.5},
      .scoring = own,
      .search = clique_search(*own->structure()),
      .tightener = partition_separator,
      .can_branch = true};
}

template <>
Splitting Definition<ClusterDeletion>::split(const ClusterDeletion& problem) {
  const Adjacency graph = adjacency_of(problem.graph);
  const Labels groups = components(graph);
  if (!has_several_groups(groups)) return whole(problem);
  std::vector<Graph> graphs = induced_graphs(problem.graph, groups);
  Decomposition parts = split_into_groups(
      groups, [&](Node part, std::span<const Node> nodes) -> std::optional<Subproblem> {
        const auto is_next_to_all = [&](Node u) {
          const auto is_inside = [&](const Arc& arc) { return groups[arc.target] == part; };
          return std::ranges::count_if(graph[u], is_inside) + 1 == std::ssize(nodes);
        };
        if (std::ranges::all_of(nodes, is_next_to_all)) return {};
        const auto size = static_cast<double>(nodes.size() + graphs[part].edges.size());
        return Subproblem{.nodes = {}, .size = size, .model = owning({std::move(graphs[part])})};
      });
  parts.unit = CommonUnit(problem.graph).unit();
  return parts;
}

}  // namespace trifix
