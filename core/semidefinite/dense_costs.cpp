#include "core/semidefinite/dense_costs.hpp"

#include <algorithm>

namespace trifix {

std::vector<Node> dense_nodes(const Support& support) {
  std::vector<Node> nodes = singletons(support.nodes());
  if (const Twins* const twins = support.twins())
    std::erase_if(nodes, [&](Node u) { return twins->first()[u] != u; });
  return nodes;
}

DenseCosts::DenseCosts(const Model& model)
    : nodes(dense_nodes(*model.support)), weights(pair_count(static_cast<Node>(nodes.size()))) {
  const Support& support = *model.support;
  parallel::for_indices(nodes.size(), 64, [&](std::size_t column) {
    const Node u = nodes[column];
    std::vector<ListedPair> listed;
    support.list_pairs(u, listed);
    std::ranges::sort(listed, {}, &ListedPair::v);
    auto next = listed.begin();
    for (std::size_t row = column + 1; row < nodes.size(); ++row) {
      const Node v = nodes[row];
      const bool is_listed = next != listed.end() && next->v == v;
      const Term term =
          model.objective->term(u, v, is_listed ? next++->weight : support.unlisted_weight(u, v));
      weights[below_diagonal(row, column)] = term.lower > 0 ? -kInfinity : term.cost;
    }
  });
  for (const double weight : weights) total_size += std::isinf(weight) ? 0 : std::abs(weight);
}

ClassCosts::ClassCosts(const DenseCosts& costs, const Domain& domain, const Model& model)
    : polytope(model.polytope), places(model.support->nodes()) {
  constexpr Place kUnseen = UINT32_MAX;
  std::vector<Place> of_domain_class(places.size(), kUnseen);
  for (const Node u : costs.nodes) {
    const Place place = domain.place(u);
    Place& own = of_domain_class[place / 2];
    if (own == kUnseen) {
      own = 2 * static_cast<Place>(size()) + place % 2;
      first_nodes.push_back(u);
      sizes.push_back(0);
    }
    places[u] = own ^ (place % 2);
    ++sizes[own / 2];
  }
  if (const Twins* const twins = model.support->twins()) {
    for (Node u = 0; u < places.size(); ++u) places[u] = places[twins->first()[u]];
  }

  pairs.resize(pair_count(static_cast<Node>(size())));
  const auto pair_of = [&](Place first, Place second) -> Pair& {
    return pairs[below_diagonal(std::max(first, second) / 2, std::min(first, second) / 2)];
  };
  const double* weight = costs.weights.data();
  for (std::size_t row = 0; row < costs.nodes.size(); ++row) {
    const Place first = places[costs.nodes[row]];
    for (std::size_t column = 0; column < row; ++column, ++weight) {
      const Place second = places[costs.nodes[column]];
      const double signed_cost = (first ^ second) % 2 == 0 ? *weight : -*weight;
      if (first / 2 == second / 2) {
        paid += std::max(-signed_cost, 0.0);
        continue;
      }
      Pair& pair = pair_of(first, second);
      pair.apart += std::max(signed_cost, 0.0);
      pair.together += std::max(-signed_cost, 0.0);
    }
  }
  for (const auto& [u, v, relation] : domain.pairs()) {
    if (places[u] / 2 != places[v] / 2) pair_of(places[u], places[v]).together = kInfinity;
  }
}

}  // namespace trifix
