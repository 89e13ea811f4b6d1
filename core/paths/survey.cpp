#include "core/paths/survey.hpp"

#include <algorithm>
#include <atomic>

#include "core/paths/cut_picker.hpp"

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

// One thread's comparison of the iterate with the paths from a panel of sources.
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
        picker_(model, table, graph, panel_, plan) {}

  PanelSums along_paths(std::size_t index, CutBatch& cuts) {
    PanelSums sums;
    sums.complete = panel_.search(graph_, index, plan_.reach);
    for (Node source = panel_.first; source < panel_.last; ++source) {
      picker_.start(source);
      compare_stored(source, sums.tally);
      if (traits_.unlisted == Unlisted::repulsive) compare_unlisted(source, sums.tally);
      picker_.cut_paths(cuts);
    }
    return sums;
  }

  template <Family kFamily>
  double over_third_nodes(std::size_t index, std::vector<Cut>& cuts) {
    panel_.search_two_steps(graph_, index, -kShortSign<kFamily>);
    const double limit = kFamily == Family::perimeter ? kPerimeterLimit : 0;
    double worst = 0;
    for (Node source = panel_.first; source < panel_.last; ++source) {
      picker_.start(source);
      table_.for_row(source, true, [&](PairId pair) {
        const Node v = table_.high(pair);
        const double excess = table_.centre[pair] - panel_.distance(source, v) - limit;
        worst = std::max(worst, excess);
        picker_.consider(v, excess);
      });
      picker_.cut_triplets(-kShortSign<kFamily>, cuts);
    }
    return worst;
  }

 private:
  [[nodiscard]] Node user(Node node) const { return table_.tiling().to_user(node); }

  void compare_stored(Node source, Tally& tally) {
    for (const bool link : {true, false}) {
      table_.for_row(source, link, [&](PairId pair) {
        const Node v = table_.high(pair);
        const double distance = panel_.distance(source, v);
        picker_.note_stored(v, pair);
        tally.add(model_.term(user(source), user(v), table_.weight[pair]), distance, traits_.shape);
        if (link ? traits_.links_repel : table_.weight[pair] != 0) {
          picker_.consider(v, std::min(table_.centre[pair], graph_.cap()) - distance);
        }
      });
    }
  }

  void compare_unlisted(Node source, Tally& tally) {
    for (const Node v : panel_.reached) {
      if (v <= source) continue;
      const double distance = panel_.distance(source, v);
      if (distance >= traits_.cap || picker_.stored_with(v) != kNoPair) continue;
      picker_.consider(v, traits_.cap - distance);
      const double weight = model_.unlisted_weight(user(source), user(v));
      tally.add(model_.term(user(source), user(v), weight), distance, traits_.shape);
    }
  }

  const Model& model_;
  const Traits& traits_;
  const PairTable& table_;
  const LinkGraph& graph_;
  const SurveyPlan& plan_;
  Panel panel_;
  CutPicker picker_;
};

}  // namespace

std::optional<Survey> survey(const Model& model, const PairTable& table, const LinkGraph& graph,
                             const SurveyPlan& plan, Pacer& pacer) {
  const std::size_t panels = Panel::count(graph.nodes());
  Cuts cuts(panels);
  std::atomic<std::size_t> started{0};
  parallel::PerThread<Surveyor> surveyors;
  const PanelSums total = parallel::sum(panels, [&](std::size_t index) {
    PanelSums sums;
    if (!pacer.proceed(static_cast<double>(started++) / static_cast<double>(panels))) return sums;
    Surveyor& surveyor = surveyors.local(model, table, graph, plan);
    CutBatch batch;
    if (model.traits().perimeters) {
      const double triangle = surveyor.over_third_nodes<Family::triangle>(index, batch.triangles);
      const double perimeter =
          surveyor.over_third_nodes<Family::perimeter>(index, batch.perimeters);
      sums.violation = std::max(triangle, perimeter);
    } else {
      sums = surveyor.along_paths(index, batch);
    }
    cuts.set(index, std::move(batch));
    return sums;
  });
  if (pacer.stopped()) return {};
  return Survey{std::move(cuts), total.tally, total.violation, total.complete};
}

}  // namespace trifix
