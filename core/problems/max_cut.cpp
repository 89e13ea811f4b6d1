// Maximum cut. The engine minimises what is lost against cutting every positive edge and no other.
#include "core/lagrangian.hpp"
#include "core/problems/models.hpp"
#include "core/problems/weight_statistics.hpp"

namespace trifix {
namespace {

// All distances at a half leave a slack of a half in every triangle and every perimeter.
constexpr double kInterior = 0.5;

class MaxCutModel final : public Model {
 public:
  MaxCutModel(const Graph& graph, const Options& options)
      : graph_(Adjacency::from(graph)),
        inverse_gamma_(inverse_gamma(options)),
        whole_(whole_weights(graph)) {
    long double twice = 0;
    for (const double weight : graph_.values) twice += std::max(weight, 0.0);
    ceiling_ = static_cast<double>(twice / 2);
    traits_.nodes = graph.nodes;
    traits_.safe_length = 0;
    traits_.force_scale = typical_size(graph_.values);
    traits_.maximised = true;
    traits_.gap_floor = traits_.qp_gap_floor = 1e-6 * ceiling_;
    traits_.unlisted = Unlisted::none;
    traits_.links_repel = true;
    traits_.perimeters = true;
    traits_.curved = options.regularized;
    traits_.adjusts = true;
    traits_.closes = false;
  }

  void list_pairs(Node u, std::vector<ListedPair>& pairs) const override {
    for (Node v = u + 1; v < traits_.nodes; ++v) {
      const double* weight = graph_.find(u, v);
      pairs.push_back({v, weight != nullptr ? *weight : 0, true});
    }
  }
  [[nodiscard]] double load(Node /*u*/) const override { return traits_.nodes; }

  [[nodiscard]] Term term(Node /*u*/, Node /*v*/, double weight) const override {
    return {.cost = -weight,
            .ridge = 2 * inverse_gamma_ * std::abs(weight),
            .target = weight > 0 ? 1.0 : 0.0};
  }
  [[nodiscard]] double start(const Term& term) const override {
    return term.cost == 0 ? kInterior : term.target;
  }

  [[nodiscard]] Bound bound(const PairTable& table, const Forces& forces) const override {
    const Bound least = nonnegative_bound(*this, table, forces);
    return {report(least.value) + kConstantError * ceiling_, least.dual_scale};
  }

  double adjust(const AdjustInput& input, std::span<double> lengths) const override {
    const double share = input.violation / (input.violation + kInterior);
    input.table.for_links(
        [&](std::size_t link) { lengths[link] += share * (kInterior - lengths[link]); });
    return 0;
  }

  [[nodiscard]] double report(double value) const override { return ceiling_ - value; }

  [[nodiscard]] std::optional<Rounded> round(const RoundingInput& input) const override {
    RoundingInput own = input;
    own.good_enough = -attainable(-input.good_enough, whole_);
    Labels labels = round_to_max_cut(graph_, own);
    const double objective = cut_weight(graph_, labels);
    return Rounded{std::move(labels), objective, whole_};
  }

 private:
  Adjacency graph_;
  double inverse_gamma_;
  bool whole_;
  double ceiling_ = 0;
};

}  // namespace

std::unique_ptr<Model> make_model(const MaxCut& problem, const Options& options) {
  return std::make_unique<MaxCutModel>(problem.graph, options);
}

}  // namespace trifix
