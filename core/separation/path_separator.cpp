// Separates triangle inequalities by shortest paths over the links. A pair that is longer than a
// path between its ends breaks one of the triangles that fan out along that path. The same paths
// are a metric, whose value is the round's evidence.
//
// Finding constraints by shortest paths, and dropping those whose multiplier is 0, is the scheme of
// Sonthalia and Gilbert, "Project and Forget" (2022).
#include "core/separation/separators.hpp"

#include <algorithm>
#include <array>
#include <atomic>

#include "core/separation/cut_selector.hpp"
#include "trifix/link_metric.hpp"

namespace trifix {
namespace {

// Where all unlisted pairs repel, an early iterate has a vast number of violated ones, and mending
// the nearest also mends most of the others. So there the first searches may reach and scan only
// this many vertices, and that budget grows with each pass.
constexpr double kFirstReached = 512;
constexpr double kFirstScans = 128;
constexpr double kReachGrowth = 1.3;
// With this penalty on each link, the first searches reach the cap after a few links.
constexpr double kFirstHopPenalty = 0.25;
constexpr double kStepsPerLabel = 40;
constexpr std::size_t kLeastBatchesToSample = 256;
constexpr std::size_t kBatchesPerSample = 32;

struct BatchSums {
  ObjectiveSums closure;
  bool complete = true;
  double labels = 0;

  void operator+=(const BatchSums& other) {
    closure += other.closure;
    complete = complete && other.complete;
    labels += other.labels;
  }
};

// One thread's comparison of the iterate with the paths from a batch of sources.
class Comparison {
 public:
  Comparison(const Workspace& workspace, const PathRules& rules, const SeparationRound& round)
      : workspace_(workspace),
        table_(workspace.table),
        traits_(workspace.objective.traits()),
        graph_(workspace.links()),
        rules_(rules),
        batch_(graph_),
        selector_(workspace, batch_, round, rules.follows_tree) {}

  BatchSums run(std::size_t index, SearchBudget budget, CutBatch& cuts) {
    BatchSums sums;
    complete_ = sums.complete = batch_.search(graph_, index, budget);
    sums.labels = static_cast<double>(batch_.reached().size());
    for (std::vector<PairId>& row : rows_) row.clear();
    for (const bool link : {true, false}) {
      table_.for_rows(batch_.first, batch_.last, link,
                      [&](PairId pair) { rows_[batch_.lane(table_.low(pair))].push_back(pair); });
    }
    const bool repulsive = workspace_.support.unlisted_repel();
    if (repulsive) batch_.list_later(near_);
    for (Vertex source = batch_.first; source < batch_.last; ++source) {
      selector_.start(source);
      compare_stored(source, sums.closure);
      if (repulsive) compare_unlisted(source, sums.closure);
      selector_.cut_paths(cuts);
    }
    return sums;
  }

 private:
  [[nodiscard]] Node user(Vertex v) const { return table_.tiling().to_user(v); }

  void compare_stored(Vertex source, ObjectiveSums& sums) {
    for (const PairId pair : rows_[batch_.lane(source)]) {
      const Vertex v = table_.high(pair);
      const double distance = batch_.distance(source, v);
      selector_.note_stored(v, pair);
      if (complete_) {
        sums.add(workspace_.objective.term(user(source), user(v), table_.weight[pair]), distance,
                 traits_.shape);
      }
      const bool link = pair < table_.links();
      const bool repels = link ? rules_.links_repel : table_.weight[pair] != 0;
      if (repels || workspace_.relation_at(pair) == Relation::apart) {
        selector_.consider(v, std::min(table_.centre[pair], graph_.cap()) - distance,
                           link ? 1 : std::abs(table_.weight[pair]) / traits_.cost_scale);
      }
    }
  }

  void compare_unlisted(Vertex source, ObjectiveSums& sums) {
    for (const auto& [v, distance] : near_[batch_.lane(source)]) {
      if (selector_.stored_with(v) != kNoPair) continue;
      selector_.consider(v, traits_.cap - distance);
      if (!complete_) continue;
      const double weight = workspace_.support.unlisted_weight(user(source), user(v));
      sums.add(workspace_.objective.term(user(source), user(v), weight), distance, traits_.shape);
    }
  }

  const Workspace& workspace_;
  const PairTable& table_;
  const ObjectiveTraits& traits_;
  const LinkGraph& graph_;
  const PathRules& rules_;
  SourceBatch batch_;
  CutSelector selector_;
  std::array<std::vector<PairId>, SourceBatch::kLanes> rows_;  // Each source's stored pairs.
  std::array<std::vector<SourceBatch::Near>, SourceBatch::kLanes> near_;
  bool complete_ = true;  // If not, the sums are of no use.
};

// Of one batch in `stride`.
std::optional<Separation> compare_all(const Workspace& workspace, const PathRules& rules,
                                      const SeparationRound& round, SearchBudget budget,
                                      ProgressMonitor& monitor, std::size_t stride = 1) {
  const std::size_t batches = SourceBatch::count(workspace.table.nodes()) / stride;
  Separation found{Cuts(batches)};
  LoopProgress progress(monitor, batches);
  parallel::PerThread<Comparison> comparisons;
  // A stop wants only the value of all paths, and one incomplete batch makes that unknown.
  std::atomic<bool> futile = false;
  const BatchSums total = parallel::sum(batches, [&](std::size_t index) {
    if (!progress.start_task() || futile) return BatchSums{};
    CutBatch cuts;  // A local, as adjacent entries of `found` share cache lines.
    const BatchSums sums =
        comparisons.local(workspace, rules, round).run(index * stride + stride / 2, budget, cuts);
    found.cuts[index] = std::move(cuts);
    if (!sums.complete && round.purpose == SeparationRound::Purpose::stop) futile = true;
    return sums;
  });
  if (monitor.stopped()) return {};
  if (total.complete) found.evidence.closure = total.closure;
  found.evidence.cap = workspace.links().cap();
  found.steps = kStepsPerLabel * total.labels;
  return found;
}

class PathSeparator final : public Separator {
 public:
  PathSeparator(const Workspace& workspace, PathRules rules)
      : workspace_(workspace), rules_(rules) {}

  std::optional<Separation> separate(const SeparationRound& round,
                                     ProgressMonitor& monitor) override {
    return search(round, monitor, 1);
  }

  std::optional<double> estimate_closure(const SeparationRound& round,
                                         ProgressMonitor& monitor) override {
    const std::size_t batches = SourceBatch::count(workspace_.table.nodes());
    if (!workspace_.support.unlisted_repel() || batches < kLeastBatchesToSample) return {};
    const std::optional<Separation> sample = search(round, monitor, kBatchesPerSample);
    if (!sample) return {};
    const std::optional<ObjectiveSums>& closure = sample->evidence.closure;
    return closure ? kBatchesPerSample * closure->value : kInfinity;
  }

  [[nodiscard]] double first_hop_penalty() const override {
    return workspace_.support.unlisted_repel() ? kFirstHopPenalty : 0;
  }

 private:
  [[nodiscard]] double cap() const {
    const PairTable& table = workspace_.table;
    const double cap = workspace_.objective.traits().cap;
    if (!rules_.ends_at_longest) return cap;
    return std::min(table.maximum([&](std::size_t pair) { return table.centre[pair]; }), cap);
  }

  std::optional<Separation> search(const SeparationRound& round, ProgressMonitor& monitor,
                                   std::size_t stride) const {
    workspace_.links().load(workspace_.table.centre.span(), cap(), round.hop_penalty);
    return compare_all(workspace_, rules_, round, budget(round), monitor, stride);
  }

  [[nodiscard]] SearchBudget budget(const SeparationRound& round) const {
    const PairTable& table = workspace_.table;
    if (round.purpose == SeparationRound::Purpose::stop) {
      return {std::max<std::size_t>(kMostListedPairs, 2 * table.size()) / (table.nodes() + 1) + 2};
    }
    if (!workspace_.support.unlisted_repel()) return {};
    return {grown(kFirstReached, kReachGrowth, round.number),
            grown(kFirstScans, kReachGrowth, round.number), round.number};
  }

  const Workspace& workspace_;
  PathRules rules_;
};

}  // namespace

std::unique_ptr<Separator> path_separator(const Workspace& workspace, PathRules rules) {
  return std::make_unique<PathSeparator>(workspace, rules);
}

std::optional<ObjectiveSums> sum_over_paths(const Workspace& workspace, ProgressMonitor& monitor) {
  const SeparationRound round{.purpose = SeparationRound::Purpose::evidence};
  const std::optional<Separation> found = compare_all(workspace, {}, round, {}, monitor);
  return found ? found->evidence.closure : std::nullopt;
}

}  // namespace trifix
