#include "core/problems/signed_problem.hpp"

#include <algorithm>

#include "core/bound/bounds.hpp"
#include "core/problems/cycle_form.hpp"
#include "core/problems/paper_objective.hpp"
#include "core/problems/twin_form.hpp"
#include "core/problems/weight_statistics.hpp"
#include "core/repair/path_repair.hpp"
#include "core/search/margins.hpp"
#include "core/search/renumbered_search.hpp"
#include "core/search/scores.hpp"
#include "core/search/searches.hpp"
#include "core/separation/separators.hpp"

namespace trifix {
namespace {

// Roughly how many repulsive pairs it takes to outweigh a link.
double repulsive_pairs_per_link(const SignedGraph& graph) {
  const double mass = typical_size(graph.mass);
  const double ratio = typical_size(graph.listed) / (graph.repulsion * mass * mass);
  return graph.repulsion > 0 ? std::clamp(ratio, 3.0, 20.0) : 10;
}

// A graph that outgrows the caches is searched in an order that keeps communities together.
void renumber_search(const SignedGraph& graph, Model& model) {
  constexpr Node kNodesBeyondCaches = 50'000;
  const Twins* const twins = model.support->twins();
  const bool large = graph.nodes() >= kNodesBeyondCaches;
  if (twins == nullptr && !large) return;
  const Labels alone = singletons(graph.nodes());
  model.search = renumbered_search(graph, twins != nullptr ? *twins : Twins(alone),
                                   large ? model.support->order() : alone);
}

// A listed pair of weight w has the demand D of any other pair, and the capacity w + D. That adds
// the lesser of the two to its cost, whatever its distance.
FlowProblem flow_of(const SignedGraph& graph) {
  const auto demand = [&](Node u, const Arc& arc) {
    return graph.repulsion * (graph.mass[u] * graph.mass[arc.target]);
  };
  const auto capacity = [&](Node u, const Arc& arc) { return arc.weight + demand(u, arc); };
  long double constant = 0;
  long double demands = 0;
  for (Node u = 0; u < graph.nodes(); ++u) {
    for (const Arc& arc : graph.listed[u]) {
      constant += std::min(capacity(u, arc), demand(u, arc)) / 2;
      demands += demand(u, arc) / 2;
    }
  }
  return {filtered(reweighted(graph.listed, capacity),
                   [](Node, const Arc& arc) { return arc.weight > 0; }),
          graph.mass, graph.repulsion, static_cast<double>(constant),
          kConstantError * static_cast<double>(demands)};
}

}  // namespace

SignedProblem::SignedProblem(SignedPart weights, Form form)
    : weights_(std::move(weights.weights)),
      graph_(*weights_),
      structure_(std::move(weights.structure)),
      links_at_(graph_.nodes()),
      triplets_per_load_(repulsive_pairs_per_link(graph_)),
      form_(form) {
  graph_.listed.for_nodes([&](Node u) {
    links_at_[u] = static_cast<Node>(
        std::ranges::count_if(graph_.listed[u], [](const Arc& arc) { return arc.weight > 0; }));
  });
  traits_.cost_scale = typical_size(graph_.listed);
}

Model SignedProblem::model(const std::shared_ptr<const SignedProblem>& problem,
                           const ModelSettings& settings) {
  Model model{.objective = problem,
              .support = problem,
              .separator = [](const Workspace& workspace) { return path_separator(workspace, {}); },
              .repair = make_plug_in<PathRepair>,
              .ridge = {.excess = 1},
              .scoring = problem,
              .search = cluster_search(problem->graph()),
              .tightener = partition_separator,
              .can_branch = true};
  if (settings.options.regularized && settings.options.method == Method::cyclic) {
    model.objective = std::make_shared<PaperObjective>(problem);
  }
  if (problem->form_ != Form::cycles) {
    merge_twins(problem->graph(), settings, model);
    renumber_search(problem->graph(), model);
    return model;
  }
  // A star with two leaves is a triangle, but longer cycles still need their own separator.
  use_cycles(problem->graph().listed, model);
  model.tightener = joint(model.separator, model.tightener);
  return model;
}

Model SignedProblem::model_with_flow(const std::shared_ptr<const SignedProblem>& problem,
                                     const ModelSettings& settings) {
  Model own = model(problem, settings);
  own.flow = {false, [problem] { return flow_of(problem->graph()); }};
  return own;
}

void SignedProblem::list_pairs(Node u, std::vector<ListedPair>& pairs) const {
  for (const auto& [v, weight] : graph_.listed[u]) {
    if (v > u && (weight > 0 || (weight < 0 && graph_.repulsion == 0))) {
      pairs.push_back({v, weight, weight > 0});
    }
  }
}

double SignedProblem::unlisted_weight(Node u, Node v) const {
  return graph_.repulsion > 0 ? graph_.weight(u, v) : 0;
}

Term SignedProblem::term(Node /*u*/, Node /*v*/, double weight) const {
  return {.cost = weight, .target = weight > 0 ? 0.0 : 1.0};
}

double SignedProblem::start(const Term& term) const {
  return term.target == 1 || form_ == Form::cycles ? term.target : kWedgeLength;
}

Bound SignedProblem::bound(const Workspace& workspace, const DualProduct& product) const {
  return nonnegative_bound(workspace, product);
}

double SignedProblem::score(const Labels& labels) const {
  return report(trifix::disagreements(graph_, labels));
}

std::vector<double> SignedProblem::margins(const Labels& labels) const {
  return cluster_margins(graph_, labels);
}

std::vector<Edge> SignedProblem::disagreements(const Labels& labels) const {
  const Adjacency edges =
      reweighted(structure_, [&](Node u, const Arc& arc) { return graph_.weight(u, arc.target); });
  return unhappy_edges(edges, labels,
                       [](double weight, bool apart) { return apart ? weight > 0 : weight < 0; });
}

}  // namespace trifix
