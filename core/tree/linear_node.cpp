#include "core/tree/linear_node.hpp"

#include <algorithm>
#include <cmath>

#include "core/data/state_arrays.hpp"
#include "core/tree/leaf_proof.hpp"

namespace trifix {
namespace {

// A node's passes are as long, and look for rows as long, as those of a relaxation of this age.
// The step starts anew, as that of a relaxation which has converged suits no other domain.
constexpr std::uint64_t kMostPassesOfStart = 10;
constexpr double kStepsToSetUpPair = 30;

class LinearNode final : public NodeRelaxation {
 public:
  LinearNode(const Model& model, const NodeSetup& setup)
      : model_(model),
        relaxation_({model, model.tightener ? model.tightener : model.separator, setup.domain},
                    setup.storage) {
    if (setup.start == nullptr) return;
    const Support& support = *model.support;
    relaxation_.warm_start({read_point(*setup.start, support.nodes()),
                            read_multipliers(*setup.start, support.nodes(), support.twins()),
                            read_count(*setup.start, "passes")});
  }

  bool advance(ProgressMonitor& monitor) override {
    return std::isinf(estimate()) || relaxation_.advance(monitor);
  }

  [[nodiscard]] double estimate() override {
    return model_.objective->traits().sense() * relaxation_.best().bound.value;
  }

  ProvenBound prove(double /*loss*/) override { return proven_bound_of(relaxation_); }

  [[nodiscard]] std::optional<NodePair> branching_pair() const override {
    const Choice best = choose();
    if (best.score < 0) return {};
    const PairTable& table = relaxation_.workspace().table;
    return NodePair{table.low_node(best.pair), table.high_node(best.pair)};
  }

  [[nodiscard]] double gain_of_branching() const override {
    const Choice best = choose();
    const double cost = model_.objective->traits().cost_scale;
    return TreeTerms(model_, cost).slope() * std::max(best.cost / 2, 1e-3 * cost);
  }

  [[nodiscard]] double distance(Node u, Node v) const override {
    const Twins* const twins = model_.support->twins();
    if (twins == nullptr) return relaxation_.distance(u, v);
    const Node first = twins->first()[u];
    const Node second = twins->first()[v];
    return first == second ? 0 : relaxation_.distance(first, second);
  }

  [[nodiscard]] double steps() const override {
    return relaxation_.steps() +
           kStepsToSetUpPair * static_cast<double>(relaxation_.workspace().table.size());
  }

  void save_start(StateWriter& writer) override { save_linear_start(relaxation_, writer); }

 private:
  struct Choice {
    std::size_t pair = 0;
    double score = -1;
    double cost = 0;
  };

  // The most undecided link, among nodes that have many such. Once all links are fixed, the pairs
  // that they join are the best labels.
  [[nodiscard]] Choice choose() const {
    const Workspace& workspace = relaxation_.workspace();
    const PairTable& table = workspace.table;
    const auto doubt_of = [&](std::size_t pair) {
      return std::max(std::min(table.centre[pair], 1 - table.centre[pair]), 0.0) + 1e-6;
    };
    std::vector<double> doubts(table.nodes());
    for (std::size_t pair = 0; pair < table.links(); ++pair) {
      const double doubt = doubt_of(pair) * std::abs(table.weight[pair]);
      doubts[table.low(pair).index] += doubt;
      doubts[table.high(pair).index] += doubt;
    }
    Choice best;
    for (std::size_t pair = 0; pair < table.links(); ++pair) {
      const double score =
          doubt_of(pair) * std::abs(table.weight[pair]) *
          std::sqrt(doubts[table.low(pair).index] * doubts[table.high(pair).index]);
      if (score <= best.score) continue;
      const Term term = workspace.term_at(pair);
      if (term.lower < term.upper) best = {pair, score, doubt_of(pair) * std::abs(term.cost)};
    }
    return best;
  }

  const Model& model_;
  Relaxation relaxation_;
};

}  // namespace

NodeFactory linear_node_factory(const Model& model) {
  return [&model](const NodeSetup& setup) { return std::make_unique<LinearNode>(model, setup); };
}

ProvenBound proven_bound_of(Relaxation& relaxation) {
  const Bound& best = relaxation.best().bound;
  const double bound = relaxation.workspace().traits.sense() * best.value;
  if (best.dual_scale == 0 || std::isinf(bound)) return {bound};
  return {bound, encode(leaf_proof_of(relaxation.best_multipliers()))};
}

void save_linear_start(Relaxation& relaxation, StateWriter& writer) {
  const WarmStart start = relaxation.solution();
  write_point(start.point, writer);
  write_multipliers(start.multipliers, relaxation.workspace().support.twins(), writer);
  write_scalar(writer, "passes", static_cast<double>(std::min(start.passes, kMostPassesOfStart)));
}

}  // namespace trifix
