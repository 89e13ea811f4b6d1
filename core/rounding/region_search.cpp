#include "core/rounding/region_search.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <utility>
#include <vector>

#include "core/rounding/annealing.hpp"
#include "core/rounding/multilevel.hpp"
#include "core/rounding/partition.hpp"
#include "core/rounding/random.hpp"
#include "parallel/loops.hpp"

namespace trifix::rounding {
namespace {

constexpr std::size_t kRounds = 3;
constexpr int kFinalPasses = 8;
constexpr std::size_t kRegionClusters = 96;
constexpr std::size_t kRegionTable = 65536;  ///< Nodes times clusters.
constexpr std::size_t kLeastTasks = 4;
constexpr std::size_t kStepsPerNode = 80;

/// The region of each node. A region grows by the cluster that it attracts most.
Labels draw_regions(const SignedGraph& attractive, const Labels& labels, Random& random) {
  const Adjacency links = contract(attractive, labels).listed;
  const Parts clusters(labels);
  Labels regions(clusters.count(), kNone);
  Tally attraction(clusters.count());
  std::priority_queue<std::pair<double, Node>> frontier;
  Node region = 0;
  std::size_t nodes = 0;
  std::size_t taken = 0;
  for (const Node seed : random.permutation(clusters.count())) {
    frontier.emplace(0, seed);
    while (!frontier.empty()) {
      const Node cluster = frontier.top().second;
      frontier.pop();
      if (regions[cluster] != kNone) continue;
      regions[cluster] = region;
      nodes += clusters[cluster].size();
      if (++taken == kRegionClusters || (taken > 1 && taken * nodes > kRegionTable)) {
        ++region;
        nodes = taken = 0;
        attraction.clear();
        frontier = {};
        break;
      }
      for (std::size_t arc = links.start[cluster]; arc < links.start[cluster + 1]; ++arc) {
        const Node other = links.targets[arc];
        if (regions[other] != kNone) continue;
        attraction.add(other, links.values[arc]);
        frontier.emplace(attraction[other], other);
      }
    }
  }
  return labels_of_nodes(labels, regions);
}

/// Annealing seldom leaves the basin that it starts in, so some searches start afresh.
ScoredLabels search_region(const SignedGraph& graph, Labels labels, bool afresh, Random random,
                           const Deadline& deadline) {
  ScoredLabels best = score(graph, std::move(labels));
  if (std::accumulate(best.costs.begin(), best.costs.end(), 0.0) == 0) return best;
  Labels trial = afresh ? singletons(graph.nodes()) : best.labels;
  if (afresh) improve_on_all_levels(graph, trial, random, deadline);
  anneal(graph, trial, kStepsPerNode * graph.nodes(), random, deadline);
  improve_on_all_levels(graph, trial, random, deadline);
  keep_better_parts(best, score(graph, std::move(trial)));
  return best;
}

/// With few regions, each is searched several times over.
Labels search_regions(const SignedGraph& graph, const Labels& labels, const Labels& region_of,
                      std::size_t round, const Random& random, const Deadline& deadline) {
  const Parts regions(region_of);
  std::vector<Node> rank(graph.nodes());
  for (Node region = 0; region < regions.count(); ++region) {
    Node next = 0;
    for (const Node u : regions[region]) rank[u] = next++;
  }
  // A cluster goes by the rank of one member, which is a valid label inside its region.
  const Labels local_labels = labels_of_nodes(labels, labels_of_pieces(labels, rank));

  const std::size_t copies = (kLeastTasks + regions.count() - 1) / regions.count();
  std::vector<ScoredLabels> results(copies, {labels, std::vector<double>(labels.size())});
  parallel::for_each(copies * regions.count(), [&](std::size_t task) {
    const auto members = regions[task / copies];
    Labels start;
    for (const Node u : members) start.push_back(local_labels[u]);
    const bool afresh = (task % copies + round) % 2 == 0;
    const ScoredLabels found = search_region(induce(graph, region_of, members, rank),
                                             std::move(start), afresh, random.fork(task), deadline);
    ScoredLabels& result = results[task % copies];
    for (const Node u : members) {
      result.labels[u] = members[found.labels[rank[u]]];
      result.costs[u] = found.costs[rank[u]];
    }
  });
  for (std::size_t copy = 1; copy < copies; ++copy) keep_better_parts(results[0], results[copy]);
  return std::move(results[0].labels);
}

}  // namespace

Labels improve_clusters(const SignedGraph& graph, const SignedGraph& attractive, Labels labels,
                        const RoundingInput& input) {
  Random random(input.seed);
  const auto finished = [&] {
    normalise(labels);
    return labels.size() < 2 || input.deadline.passed() ||
           (input.good_enough >= 0 && disagreements(graph, labels) <= input.good_enough);
  };
  if (finished()) return labels;
  improve_on_all_levels(graph, labels, random, input.deadline);
  for (std::size_t round = 0; round < kRounds; ++round) {
    if (finished()) return labels;
    const Labels regions = draw_regions(attractive, labels, random);
    labels = search_regions(graph, labels, regions, round, Random(random.next()), input.deadline);
  }
  improve_on_all_levels(graph, labels, random, input.deadline);
  for (int pass = 0; pass < kFinalPasses; ++pass) {
    if (!move_nodes(graph, labels, random, input.deadline)) break;
  }
  normalise(labels);
  return labels;
}

}  // namespace trifix::rounding
