// Branch and cut against the enumeration of all labels. Small problems close at their root, so
// these tests weaken the upper nodes, and give the tree no search and poor labels to start from.
#include "core/tree/tree.hpp"

#include <doctest/doctest.h>

#include "core/data/hash.hpp"
#include "core/problems/definition.hpp"
#include "core/semidefinite/dense_costs.hpp"
#include "core/semidefinite/dense_node.hpp"
#include "core/tree/linear_node.hpp"
#include "core/verify/tree.hpp"
#include "tests/problems/properties.hpp"

namespace trifix::test {
namespace {

// It has one real round, and counts each as much work, so that a tree takes many rounds. Above a
// given depth it proves nothing, unless it cannot branch.
class WeakNode final : public NodeRelaxation {
 public:
  WeakNode(std::unique_ptr<NodeRelaxation> real, bool proves)
      : real_(std::move(real)), proves_(proves) {}

  bool advance(ProgressMonitor& monitor) override {
    return ++rounds_ > 1 || real_->advance(monitor);
  }
  [[nodiscard]] double estimate() override {
    return proves_ || !branching_pair() ? real_->estimate() : -kInfinity;
  }
  ProvenBound prove(double loss) override { return real_->prove(loss); }
  [[nodiscard]] std::optional<NodePair> branching_pair() const override {
    return real_->branching_pair();
  }
  [[nodiscard]] double gain_of_branching() const override { return real_->gain_of_branching(); }
  [[nodiscard]] double distance(Node u, Node v) const override { return real_->distance(u, v); }
  [[nodiscard]] double steps() const override { return 1e5 * rounds_; }
  void save_start(StateWriter& writer) override { real_->save_start(writer); }

 private:
  std::unique_ptr<NodeRelaxation> real_;
  bool proves_;
  int rounds_ = 0;
};

// Follows the most decided pairs that have a cost, and improves nothing.
class PlainRounding final : public LabelSearch {
 public:
  explicit PlainRounding(const Model& model) : model_(model) {
    const DenseCosts costs(model);
    for (std::size_t row = 0; row < costs.nodes.size(); ++row) {
      for (std::size_t column = 0; column < row; ++column) {
        const double cost = costs.weights[below_diagonal(row, column)];
        if (model.polytope == Polytope::cuts ? cost != 0 : cost > 0)
          pairs_.push_back({costs.nodes[column], costs.nodes[row]});
      }
    }
  }

  [[nodiscard]] Labels construct(const SearchLimits& /*limits*/) const override {
    const Node nodes = model_.support->nodes();
    return model_.polytope == Polytope::cuts ? Labels(nodes) : singletons(nodes);
  }
  [[nodiscard]] Labels round(const EdgeLength& length, std::uint64_t /*seed*/) const override {
    const bool is_cut = model_.polytope == Polytope::cuts;
    std::vector<Edge> pairs = pairs_;
    for (Edge& pair : pairs) pair.weight = length(pair.u, pair.v) - 0.5;
    std::ranges::stable_sort(pairs, {}, [](const Edge& pair) { return -std::abs(pair.weight); });
    DisjointSets sets(model_.support->nodes());
    if (const Twins* const twins = model_.support->twins()) {
      for (Node u = 0; u < twins->first().size(); ++u) sets.join(u, twins->first()[u]);
    }
    for (const auto& [u, v, lean] : pairs) {
      if (is_cut || lean < 0) sets.join(u, v, lean >= 0);
    }
    Labels labels = sets.numbered().places;
    for (Node& place : labels) place = is_cut ? place % 2 : place / 2;
    renumber(labels);
    return model_.scoring->fault(labels) ? construct({}) : labels;
  }
  [[nodiscard]] Labels improve(const Labels& best, std::span<const Labels> /*others*/,
                               const SearchLimits& /*limits*/) const override {
    return best;
  }
  [[nodiscard]] double cost(const Labels& labels) const override {
    return model_.scoring->cost_of(model_.scoring->score(labels));
  }
  [[nodiscard]] double least_steps() const override { return 0; }
  [[nodiscard]] double full_steps() const override { return 0; }

 private:
  const Model& model_;
  std::vector<Edge> pairs_;
};

struct TreeTrial {
  Form form = Form::triangles;
  bool is_dense = true;
  std::size_t weak_depth = 0;
  bool must_prove = true;  ///< Rounding errors may forbid that where weights are spread widely.
};

struct GrownTree {
  MemoryState certificate;
  double nodes = 0;
};

// Holds the bound to the truth and to `verify` after every round.
GrownTree grow_tree(const Problem& problem, const TreeTrial& trial) {
  const Options options;
  Model model = make_model(problem, {options, trial.form});
  model.search = std::make_unique<PlainRounding>(model);
  const NodeFactory real = trial.is_dense ? dense_node_factory(model) : linear_node_factory(model);
  const auto weakened = [&](const NodeSetup& setup) {
    std::unique_ptr<NodeRelaxation> node = real(setup);
    const bool proves = setup.domain.pairs().size() >= trial.weak_depth;
    return std::make_unique<WeakNode>(std::move(node), proves);
  };
  const Truth truth = find_truth(problem);
  const double sense = model.objective->traits().sense();
  const double optimum = sense * truth.best.value();
  const auto formulation = verification::formulate_any(problem);

  MemoryStorage storage;
  ProgressMonitor monitor;
  Tree tree({model, weakened}, {{sense * model.objective->report_bound(0)}, start_of_root()}, 1,
            storage);
  Cutoff cutoff(standing_of(model, model.scoring->score(model.search->construct({})), 0));
  GrownTree grown;
  do {
    const double before = tree.bound();
    REQUIRE(tree.advance(cutoff, monitor));
    if (!tree.labels().empty())
      cutoff = Cutoff(standing_of(model, model.scoring->score(tree.labels()), 0));
    REQUIRE(tree.bound() >= before);
    REQUIRE(tree.bound() <= optimum + truth.noise);

    grown = {{}, tree.counts().nodes};
    MemoryState state;
    PrefixedWriter documented(grown.certificate, "tree/");
    tree.save(documented, state);
    const auto checked = verification::bound_of_tree(*formulation, grown.certificate).value();
    REQUIRE(sense * checked.safe <= optimum + truth.noise);
    REQUIRE(tree.bound() <= sense * checked.strongest + 1e-15 * std::abs(tree.bound()));
  } while (tree.open_nodes(cutoff) > 0);
  if (trial.must_prove) {
    CHECK(cutoff.value() <= optimum + 1e-9 * std::abs(optimum) + truth.noise);
    CHECK(cutoff.value() - tree.bound() <=
          std::max({cutoff.unit(), 1e-9 * std::abs(optimum), 1e-12}));
  }
  return grown;
}

std::vector<ProblemFamily> branching_families() {
  std::vector<ProblemFamily> families = named_families();
  for (ProblemFamily& family : awkward_families()) families.push_back(std::move(family));
  std::erase_if(families, [](const ProblemFamily& one) {
    return one.name.starts_with("near") || one.name == "sparsest-cut";
  });
  return families;
}

TreeTrial drawn_trial(Random& random) {
  return {std::array{Form::cycles, Form::triangles, Form::complete}.at(random.below(3)),
          random.below(2) == 0, 1 + random.below(3)};
}

void check_families(Node trials) {
  double nodes = 0;
  for (const ProblemFamily& family : branching_families()) {
    for (Node number = 0; number < trials; ++number) {
      INFO(family.name, ", trial ", number);
      Random random(number);
      const Problem problem = family.make(5 + number % 4, kLaws.at(number % kLaws.size()), random);
      TreeTrial trial = drawn_trial(random);
      trial.must_prove = !family.name.starts_with("huge");
      nodes += grow_tree(problem, trial).nodes;
    }
  }
  CHECK(nodes > 5.0 * trials * static_cast<double>(branching_families().size()));
}

TEST_CASE("a weakened tree finds and proves the optimum") {
  check_families(200);
}

TEST_CASE("a weakened tree does so on many more instances" * doctest::test_suite("slow") *
          doctest::skip()) {
  check_families(5000);
}

TEST_CASE("a tree's bound holds however the weights are spread") {
  for (const WeightSpread& spread : weight_spreads()) {
    for (const ProblemFamily& family : branching_families()) {
      if (family.name == "log-odds") continue;
      INFO(family.name, ", weights ", spread.name);
      Random random(spread.name.size() + 100 * family.name.size());
      TreeTrial trial = drawn_trial(random);
      trial.must_prove = false;
      grow_tree(with_spread(family.make(6, {}, random), spread, random), trial);
    }
  }
}

// Each node of a random graph becomes a clique of one or two.
Graph twinned_graph(Random& random) {
  std::vector<Node> class_of;
  for (Node own = 0; class_of.size() < 8; own += random.below(3) > 0 ? 1 : 0)
    class_of.push_back(own);
  Graph graph{8, {}};
  const std::uint64_t salt = random.next();
  for (const auto& [u, v] : all_pairs(8)) {
    if (class_of[u] == class_of[v] || scrambled_share(class_of[u], class_of[v], salt) < 0.55)
      graph.edges.push_back({u, v});
  }
  return graph;
}

TEST_CASE("a tree branches on merged twins") {
  for (Node number = 0; number < 200; ++number) {
    CAPTURE(number);
    Random random(number);
    const Graph graph = twinned_graph(random);
    const std::array<Problem, 3> problems{Clustering{graph, Weights::unit},
                                          Clustering{graph, Weights::jaccard}, Modularity{graph}};
    const GrownTree grown = grow_tree(problems.at(number % 3), {Form::twins, number % 2 == 0, 2});
    CHECK(grown.certificate.has("tree/twins"));
  }
}

}  // namespace
}  // namespace trifix::test
