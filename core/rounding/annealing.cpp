#include "core/rounding/annealing.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "core/rounding/partition.hpp"
#include "core/rounding/rounding.hpp"

namespace trifix::rounding {
namespace {

/// Updating the table for this many arcs takes about as long as one proposal.
constexpr std::size_t kArcsPerStep = 6;
constexpr std::size_t kStages = 32;
constexpr double kLastTemperature = 0.2;

class Annealer {
 public:
  Annealer(const SignedGraph& graph, Labels& labels) : graph_(graph), labels_(labels) {
    const Node clusters = normalise(labels);
    const Node slots = std::min(graph.nodes(), clusters + clusters / 2 + 4);
    masses_ = part_masses(graph, labels, slots);
    sizes_.resize(slots);
    for (const Node label : labels) ++sizes_[label];
    for (Node slot = clusters; slot < slots; ++slot) unused_.push_back(slot);
    table_.resize(std::size_t{slots} * graph.nodes());
    affinities_.reserve(graph.listed.targets.size());
    for (Node u = 0; u < graph.nodes(); ++u) {
      double* pulls = row(labels[u]);
      for_affinities(graph, u, [&](Node v, double affinity) {
        pulls[v] += affinity;
        affinities_.push_back(affinity);
      });
    }
  }

  /// Offers each node the cluster of a random friend, or a new one if that is its own already.
  /// Returns the effort spent.
  std::size_t sweep(const Adjacency& friends, double temperature, Random& random) {
    std::size_t arcs = 0;
    for (Node u = 0; u < friends.nodes(); ++u) {
      if (friends.degree(u) == 0) continue;
      const Node own = labels_[u];
      Node target = labels_[friends.neighbours(u)[random.below(friends.degree(u))]];
      const double push = graph_.repulsion * graph_.mass[u];
      const double stay = row(own)[u] - push * (masses_[own] - graph_.mass[u]);
      const double pull =
          target == own ? 0 : std::max(0.0, row(target)[u] - push * masses_[target]);
      if (stay - pull > temperature * random.exponential()) continue;
      if (pull == 0) {
        if (sizes_[own] == 1 || unused_.empty()) continue;
        target = unused_.back();
        unused_.pop_back();
      }
      move(u, target);
      arcs += graph_.listed.degree(u) + 2 * kArcsPerStep;
    }
    return friends.nodes() + arcs / kArcsPerStep;
  }

 private:
  double* row(Node slot) { return table_.data() + std::size_t{slot} * labels_.size(); }

  void move(Node u, Node target) {
    const Node source = std::exchange(labels_[u], target);
    masses_[source] -= graph_.mass[u];
    masses_[target] += graph_.mass[u];
    ++sizes_[target];
    if (--sizes_[source] == 0) unused_.push_back(source);
    double* from = row(source);
    double* to = row(target);
    const Adjacency& listed = graph_.listed;
    for (std::size_t arc = listed.start[u]; arc < listed.start[u + 1]; ++arc) {
      const double affinity = affinities_[arc];
      from[listed.targets[arc]] -= affinity;
      to[listed.targets[arc]] += affinity;
    }
  }

  const SignedGraph& graph_;
  Labels& labels_;
  std::vector<double> affinities_;
  std::vector<double> table_;  ///< The sum of the affinities of each node to each cluster.
  std::vector<double> masses_;
  std::vector<Node> sizes_;
  std::vector<Node> unused_;
};

}  // namespace

void anneal(const SignedGraph& graph, Labels& labels, const Cooling& cooling, Random& random,
            const Deadline& deadline) {
  const Adjacency friends = attractive_part(graph).listed;
  if (friends.values.empty()) return;
  const double first = cooling.heat *
                       std::accumulate(friends.values.begin(), friends.values.end(), 0.0) /
                       static_cast<double>(friends.values.size());
  Annealer annealer(graph, labels);
  std::size_t spent = 0;
  for (std::size_t stage = 1; stage <= kStages && !deadline.passed(); ++stage) {
    const double done = static_cast<double>(stage) / kStages;
    const double temperature = first * (1 - (1 - kLastTemperature) * done);
    while (spent < cooling.steps * stage / kStages) {
      spent += annealer.sweep(friends, temperature, random);
    }
  }
}

}  // namespace trifix::rounding
