#include "core/problems/signed_model.hpp"

#include <algorithm>

#include "core/problems/models.hpp"
#include "core/problems/weight_statistics.hpp"

namespace trifix {
namespace {

// Roughly how many repulsive pairs it takes to outweigh a link.
double repulsive_pairs_per_link(const SignedGraph& graph) {
  const double mass = typical_size(graph.mass);
  const double ratio = typical_size(graph.listed.values) / (graph.repulsion * mass * mass);
  return graph.repulsion > 0 ? std::clamp(ratio, 3.0, 20.0) : 10;
}

}  // namespace

SignedModel::SignedModel(SignedGraph graph, Adjacency structure, const Options& options)
    : graph_(std::move(graph)),
      structure_(std::move(structure)),
      links_at_(graph_.nodes()),
      inverse_gamma_(inverse_gamma(options)),
      as_in_paper_(options.regularized && options.method == Method::cyclic) {
  parallel::for_ranges(graph_.nodes(), 256, [&](std::size_t begin, std::size_t end) {
    for (auto u = static_cast<Node>(begin); u < end; ++u) {
      links_at_[u] = static_cast<Node>(
          std::ranges::count_if(graph_.listed.weights(u), [](double w) { return w > 0; }));
    }
  });
  traits_.nodes = graph_.nodes();
  traits_.force_scale = typical_size(graph_.listed.values);
  traits_.unlisted = graph_.repulsion > 0 ? Unlisted::repulsive : Unlisted::free;
  traits_.constraints_per_load = repulsive_pairs_per_link(graph_);
  traits_.curved = options.regularized;
  if (as_in_paper_) {
    // The paper has no box, and a second variable m >= |x - d| that carries half of the ridge. Its
    // two projections on m are at right angles, so together they are one per-pair step.
    traits_.lower = -kInfinity;
    traits_.upper = kInfinity;
    traits_.pair_step = true;
    traits_.deferred = 0.5;
  }
}

void SignedModel::list_pairs(Node u, std::vector<ListedPair>& pairs) const {
  const Adjacency& listed = graph_.listed;
  for (std::size_t arc = listed.start[u]; arc < listed.start[u + 1]; ++arc) {
    const double weight = listed.values[arc];
    if (listed.targets[arc] > u && (weight > 0 || (weight < 0 && graph_.repulsion == 0))) {
      pairs.push_back({listed.targets[arc], weight, weight > 0});
    }
  }
}

double SignedModel::unlisted_weight(Node u, Node v) const {
  return graph_.repulsion > 0 ? graph_.weight(u, v) : 0;
}

Term SignedModel::term(Node /*u*/, Node /*v*/, double weight) const {
  const double ridge = 2 * inverse_gamma_ * std::abs(weight);
  const double target = weight > 0 ? 0 : 1;
  if (!as_in_paper_) return {.cost = weight, .ridge = ridge, .target = target};
  return {.penalty = std::abs(weight),
          .ridge = ridge,
          .target = target,
          .lower = -kInfinity,
          .upper = kInfinity};
}

double SignedModel::start(const Term& term) const {
  return term.target == 1 || as_in_paper_ ? term.target : kWedgeLength;
}

}  // namespace trifix
