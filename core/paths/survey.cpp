#include "core/paths/survey.hpp"

#include <algorithm>

#include "core/hash.hpp"
#include "core/knob.hpp"
#include "core/paths/panel.hpp"
#include "core/projection.hpp"

namespace trifix {
namespace {

struct PanelSums {
  Tally tally;
  double violation = 0;
  bool complete = true;

  PanelSums& operator+=(const PanelSums& other) {
    tally += other.tally;
    violation = std::max(violation, other.violation);
    complete = complete && other.complete;
    return *this;
  }
};

// One thread's working space.
class Surveyor {
 public:
  Surveyor(const Model& model, const PairTable& table, const LinkGraph& graph,
           const SurveyPlan& plan)
      : model_(model),
        traits_(model.traits()),
        table_(table),
        graph_(graph),
        plan_(plan),
        panel_(graph),
        stored_(graph.nodes()),
        traced_for_(graph.nodes(), kNobody) {}

  PanelSums along_paths(std::size_t index, Cuts& cuts) {
    PanelSums sums;
    sums.complete = panel_.search(graph_, index, plan_.reach);
    for (Node source = panel_.first; source < panel_.last; ++source) {
      targets_.clear();
      compare_stored(source, sums.tally);
      if (traits_.unlisted == Unlisted::repulsive) compare_unlisted(source, sums.tally);
      if (!plan_.cuts) continue;
      keep_worst_targets(source);
      for (const Target& target : targets_) {
        triangulate(source, target.node, cuts, index);
      }
    }
    return sums;
  }

  // Takes the worst third node of each pair.
  template <Family kFamily>
  double over_third_nodes(std::size_t index, std::vector<Cut>& cuts) {
    panel_.search_two_steps(graph_, index, -kShortSign<kFamily>);
    const double limit = kFamily == Family::perimeter ? kPerimeterLimit : 0;
    double worst = 0;
    for (Node source = panel_.first; source < panel_.last; ++source) {
      targets_.clear();
      table_.for_row(source, true, [&](PairId pair) {
        const Node v = table_.high(pair);
        const double excess = table_.centre[pair] - panel_.distance(source, v) - limit;
        worst = std::max(worst, excess);
        consider(source, v, excess);
      });
      keep_worst_targets(source);
      for (const Target& target : targets_) {
        cuts.push_back({source, target.node, panel_.parent(source, target.node)});
      }
    }
    return worst;
  }

 private:
  static constexpr Node kNobody = std::numeric_limits<Node>::max();

  struct Target {
    double urgency;
    Node node;
  };

  struct Stored {
    Node source = kNobody;
    PairId pair = kNoPair;
  };

  [[nodiscard]] PairId stored_with(Node source, Node v) const {
    return stored_[v].source == source ? stored_[v].pair : kNoPair;
  }
  [[nodiscard]] Node user(Node node) const { return table_.tiling().to_user(node); }

  void consider(Node source, Node v, double excess) {
    if (!plan_.cuts || excess <= plan_.tolerance) return;
    const double jitter = 1 + KNOB(JITTER, 1) * 0x1p-32 * scramble(source, v, plan_.salt);
    targets_.push_back({excess * jitter, v});
  }

  void compare_stored(Node source, Tally& tally) {
    for (const bool link : {true, false}) {
      table_.for_row(source, link, [&](PairId pair) {
        const Node v = table_.high(pair);
        const double distance = panel_.distance(source, v);
        stored_[v] = {source, pair};
        tally.add(model_.term(user(source), user(v), table_.weight[pair]), distance, traits_.shape);
        if (link ? traits_.links_repel : table_.weight[pair] != 0) {
          consider(source, v, std::min(table_.centre[pair], graph_.cap()) - distance);
        }
      });
    }
  }

  void compare_unlisted(Node source, Tally& tally) {
    for (const Node v : panel_.reached) {
      const double distance = panel_.distance(source, v);
      if (v <= source || distance >= traits_.cap || stored_[v].source == source) continue;
      const double weight = model_.unlisted_weight(user(source), user(v));
      tally.add(model_.term(user(source), user(v), weight), distance, traits_.shape);
      consider(source, v, traits_.cap - distance);
    }
  }

  // A few cuts usually mend many violations, and memory follows their number.
  void keep_worst_targets(Node source) {
    const auto quota =
        static_cast<std::size_t>(KNOB(QUOTA0, 8) + KNOB(QUOTA, 1) * model_.load(user(source)));
    if (targets_.size() <= quota) return;
    std::ranges::nth_element(targets_, targets_.begin() + static_cast<std::ptrdiff_t>(quota),
                             [](const Target& a, const Target& b) {
                               return a.urgency != b.urgency ? a.urgency > b.urgency
                                                             : a.node < b.node;
                             });
    targets_.resize(quota);
  }

  void triangulate(Node source, Node v, Cuts& cuts, std::size_t batch) {
    for (; traced_for_[v] != source; v = panel_.parent(source, v)) {
      traced_for_[v] = source;
      if (panel_.parent(source, v) == source) break;
      cuts.triangles[batch].push_back({source, v, panel_.parent(source, v)});
      if (traits_.unlisted == Unlisted::none) continue;
      const PairId pair = v < source ? table_.find(source, v) : stored_with(source, v);
      if (pair != kNoPair) {
        if (pair >= table_.links()) cuts.stored[batch].push_back(pair);
        continue;
      }
      const double weight = model_.unlisted_weight(user(source), user(v));
      const double centre = weight == 0 ? panel_.distance(source, v) : traits_.cap;
      cuts.pairs[batch].push_back({table_.key(source, v, false), weight, centre});
    }
  }

  const Model& model_;
  const Traits& traits_;
  const PairTable& table_;
  const LinkGraph& graph_;
  const SurveyPlan& plan_;
  Panel panel_;
  std::vector<Stored> stored_;  // By node: its pair with the last source that had a variable for one.
  std::vector<Node> traced_for_;
  std::vector<Target> targets_;
};

}  // namespace

std::optional<Survey> survey(const Model& model, const PairTable& table, const LinkGraph& graph,
                             const SurveyPlan& plan, Pacer& pacer) {
  const std::size_t panels = Panel::count(graph.nodes());
  Cuts cuts;
  cuts.triangles.resize(panels);
  cuts.perimeters.resize(panels);
  cuts.pairs.resize(panels);
  cuts.stored.resize(panels);
  parallel::PerThread<Surveyor> surveyors;
  const PanelSums sums = parallel::sum(panels, [&](std::size_t index) {
    const double done = static_cast<double>(index) / static_cast<double>(panels);
    if (!pacer.proceed(done)) return PanelSums{};
    Surveyor& surveyor = surveyors.local(model, table, graph, plan);
    if (!model.traits().perimeters) return surveyor.along_paths(index, cuts);
    const double triangle =
        surveyor.over_third_nodes<Family::triangle>(index, cuts.triangles[index]);
    const double perimeter =
        surveyor.over_third_nodes<Family::perimeter>(index, cuts.perimeters[index]);
    return PanelSums{.tally = {}, .violation = std::max(triangle, perimeter)};
  });
  if (pacer.stopped()) return {};
  return Survey{std::move(cuts), sums.tally, sums.violation, sums.complete};
}

}  // namespace trifix
