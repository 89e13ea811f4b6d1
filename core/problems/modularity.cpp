// Modularity is clustering with w = A - resolution d d' / 2m: m times the modularity is the total
// attraction, less the disagreements and the diagonal's constant.
#include <numeric>

#include "core/lagrangian.hpp"
#include "core/problems/models.hpp"
#include "core/problems/signed_model.hpp"

namespace trifix {
namespace {

long double total(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0L);
}

SignedGraph modularity_weights(const Adjacency& graph, double resolution) {
  SignedGraph weights{graph, resolution / static_cast<double>(total(graph.values)), {}};
  for (Node u = 0; u < graph.nodes(); ++u) {
    weights.mass.push_back(static_cast<double>(total(graph.weights(u))));
  }
  for (Node u = 0; u < graph.nodes(); ++u) {
    for (std::size_t arc = graph.start[u]; arc < graph.start[u + 1]; ++arc) {
      weights.listed.values[arc] -=
          weights.repulsion * (weights.mass[u] * weights.mass[graph.targets[arc]]);
    }
  }
  return weights;
}

class ModularityModel final : public SignedModel {
 public:
  ModularityModel(const Adjacency& edges, double resolution, const Options& options)
      : SignedModel(modularity_weights(edges, resolution), edges, options),
        edge_weight_(static_cast<double>(total(edges.values) / 2)),
        margin_(kConstantError * (1 + resolution)) {
    long double twice = 0;
    for (const double weight : graph().listed.values) twice += std::max(weight, 0.0);
    for (const double degree : graph().mass) twice -= graph().repulsion * (degree * degree);
    ceiling_ = static_cast<double>(twice / 2);
    traits_.maximised = true;
    traits_.gap_floor = 1e-6;
    traits_.qp_gap_floor = traits_.gap_floor * edge_weight_;
  }

  [[nodiscard]] Bound bound(const PairTable& table, const Forces& forces) const override {
    const Bound least = nonnegative_bound(*this, table, forces);
    return {report(least.value) + margin_, least.dual_scale};
  }

  [[nodiscard]] double report(double value) const override {
    return (ceiling_ - value) / edge_weight_;
  }

  [[nodiscard]] std::optional<Rounded> round(const RoundingInput& input) const override {
    RoundingInput own = input;
    own.good_enough = ceiling_ - input.good_enough * edge_weight_;
    Labels labels = round_to_clusters(graph(), own);
    const double objective = report(disagreements(graph(), labels));
    return Rounded{std::move(labels), objective};
  }

 private:
  double edge_weight_;
  double margin_;
  double ceiling_ = 0;
};

}  // namespace

std::unique_ptr<Model> make_model(const Modularity& problem, const Options& options) {
  return std::make_unique<ModularityModel>(Adjacency::from(problem.graph), problem.resolution,
                                           options);
}

}  // namespace trifix
