// Maximum cut. The engine minimises what is lost against cutting every positive edge and no other.
#include <algorithm>

#include "core/bound/bounds.hpp"
#include "core/problems/checks.hpp"
#include "core/problems/cycle_form.hpp"
#include "core/problems/definition.hpp"
#include "core/problems/splitting.hpp"
#include "core/problems/weight_statistics.hpp"
#include "core/repair/interior_repair.hpp"
#include "core/search/margins.hpp"
#include "core/search/scores.hpp"
#include "core/search/searches.hpp"
#include "core/separation/separators.hpp"

namespace trifix {
namespace {

double gap_floor_of_cut(double ceiling) {
  return 1e-6 * ceiling;
}

class MaxCutProblem final : public Objective, public Support, public Scoring {
 public:
  explicit MaxCutProblem(const Graph& graph)
      : graph_(adjacency_of(graph)),
        weights_(graph),
        ceiling_(static_cast<double>(total_attraction(graph_))) {
    const double whole_error = weights_.sum_error(weights_.total_size());
    // The weights of a repeated pair may have cancelled.
    if (graph_.entries.size() < 2 * graph.edges.size()) cancellation_ = whole_error;
    const bool exact = whole_error == 0;
    margin_ = (exact ? 2 * kRoundoff : kConstantError) * ceiling_;

    traits_.cost_scale = typical_size(graph_);
    traits_.maximised = true;
    traits_.gap_floor = gap_floor_of_cut(ceiling_);
  }

  [[nodiscard]] Term term(Node /*u*/, Node /*v*/, double weight) const override {
    return {.cost = -weight, .target = weight > 0 ? 1.0 : 0.0};
  }
  [[nodiscard]] double start(const Term& term) const override {
    return term.cost == 0 ? kInteriorDistance : term.target;
  }
  [[nodiscard]] Bound bound(const Workspace& workspace, const DualProduct& product) const override {
    return nonnegative_bound(workspace, product);
  }
  [[nodiscard]] double report(double value) const override { return ceiling_ - value; }
  [[nodiscard]] double report_bound(double least) const override { return report(least) + margin_; }

  [[nodiscard]] Node nodes() const override { return graph_.nodes(); }
  [[nodiscard]] Unlisted unlisted() const override { return Unlisted::none; }
  void list_pairs(Node u, std::vector<ListedPair>& pairs) const override {
    for (Node v = u + 1; v < nodes(); ++v) {
      pairs.push_back({v, find_edge(graph_, u, v).value_or(0), true});
    }
  }

  [[nodiscard]] double score(const Labels& labels) const override {
    return cut_weight(graph_, labels);
  }
  [[nodiscard]] std::vector<double> margins(const Labels& labels) const override {
    return flip_losses(graph_, labels);
  }
  [[nodiscard]] std::vector<Edge> disagreements(const Labels& labels) const override {
    return unhappy_edges(graph_, labels,
                         [](double weight, bool apart) { return apart ? weight < 0 : weight > 0; });
  }
  [[nodiscard]] double cost_of(double score) const override { return -score; }
  [[nodiscard]] double unit() const override { return weights_.unit(); }
  // A cut's positive weights add up to at most the ceiling, and its negative ones to at most the
  // ceiling less the score. So a huge negative weight that is not cut adds no error.
  [[nodiscard]] double error(double score) const override {
    return weights_.sum_error(2 * ceiling_ - score) + cancellation_;
  }
  [[nodiscard]] std::optional<LabelFault> fault(const Labels& labels) const override {
    return checks::third_side(labels);
  }

  [[nodiscard]] const Adjacency& graph() const { return graph_; }

 private:
  Adjacency graph_;
  CommonUnit weights_;
  double ceiling_;  // No cut weighs more.
  double margin_ = 0;
  double cancellation_ = 0;
};

}  // namespace

template <>
void Definition<MaxCut>::check(const MaxCut& problem) {
  using namespace checks;
  check_graph(problem.graph);
}

template <>
Sizes Definition<MaxCut>::sizes(const MaxCut& problem, const Options& options) {
  if (choose_form(problem.graph, {options}) == Form::cycles) return cycle_sizes(problem.graph);
  const Node nodes = problem.graph.nodes;
  Sizes sizes = Sizes::all_pairs(nodes, static_cast<double>(pair_count(nodes)));
  sizes.per_triplet = 4;
  return sizes;
}

template <>
Model Definition<MaxCut>::model(const MaxCut& problem, const ModelSettings& settings) {
  const auto own = std::make_shared<const MaxCutProblem>(problem.graph);
  Model model{
      .objective = own,
      .support = own,
      .separator =
          [](const Workspace& workspace) { return triplet_separator(workspace, Polytope::cuts); },
      .repair = make_plug_in<InteriorRepair>,
      .polytope = Polytope::cuts,
      .ridge = {.gap_floor = own->traits().gap_floor},
      .scoring = own,
      .search = max_cut_search(own->graph()),
      .can_branch = true,
      .may_omit_distances = true};
  if (choose_form(problem.graph, settings) == Form::cycles) {
    use_cycles(own->graph(), model);
  } else {
    PairTable::require_room(pair_count(problem.graph.nodes));
    model.tightener = joint(model.separator, clique_separator);
  }
  return model;
}

template <>
Splitting Definition<MaxCut>::split(const MaxCut& problem) {
  std::optional<Decomposition> parts = split_into_blocks(
      problem.graph, 0, Polytope::cuts, [](Graph block) { return owning({std::move(block)}); });
  if (!parts) return whole(problem);
  parts->gap_floor =
      gap_floor_of_cut(static_cast<double>(total_attraction(adjacency_of(problem.graph))));
  parts->unit = CommonUnit(problem.graph).unit();
  return std::move(*parts);
}

}  // namespace trifix
