#include "core/rounding/partition.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/rounding/rounding.hpp"
#include "parallel/loops.hpp"

namespace trifix::rounding {
namespace {

constexpr std::size_t kArcsPerTask = 16384;

Node label_limit(const Labels& labels) {
  return labels.empty() ? 0 : *std::max_element(labels.begin(), labels.end()) + 1;
}

/// Builds rows in parallel. fill(row, piece) appends the targets and values of one row.
template <typename Fill>
Adjacency build_rows(std::size_t rows, std::size_t rows_per_task, const Fill& fill) {
  std::vector<Adjacency> pieces((rows + rows_per_task - 1) / rows_per_task);
  parallel::for_ranges(rows, rows_per_task, [&](std::size_t begin, std::size_t end) {
    Adjacency piece;
    for (std::size_t row = begin; row < end; ++row) {
      fill(static_cast<Node>(row), piece);
      piece.start.push_back(piece.targets.size());
    }
    pieces[begin / rows_per_task] = std::move(piece);
  });
  if (pieces.size() == 1) return std::move(pieces.front());

  Adjacency all;
  for (const Adjacency& piece : pieces) {
    for (Node u = 0; u < piece.nodes(); ++u)
      all.start.push_back(all.start.back() + piece.degree(u));
  }
  all.targets.reserve(all.start.back());
  all.values.reserve(all.start.back());
  for (const Adjacency& piece : pieces) {
    all.targets.insert(all.targets.end(), piece.targets.begin(), piece.targets.end());
    all.values.insert(all.values.end(), piece.values.begin(), piece.values.end());
  }
  return all;
}

}  // namespace

Labels singletons(Node nodes) {
  Labels labels(nodes);
  std::iota(labels.begin(), labels.end(), 0);
  return labels;
}

Parts::Parts(const Labels& labels) : start_(label_limit(labels) + 1), members_(labels.size()) {
  for (const Node label : labels) ++start_[label];
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  for (auto u = static_cast<Node>(labels.size()); u-- > 0;) members_[--start_[labels[u]]] = u;
}

std::size_t grain(const Adjacency& graph, std::size_t count) {
  return 1 + count * kArcsPerTask / (graph.targets.size() + graph.start.size());
}

std::vector<double> part_masses(const SignedGraph& graph, const Labels& labels, Node count) {
  std::vector<double> masses(count);
  for (Node u = 0; u < graph.nodes(); ++u) masses[labels[u]] += graph.mass[u];
  return masses;
}

SignedGraph attractive_part(const SignedGraph& graph) {
  const Adjacency& all = graph.listed;
  const auto fill = [&](Node u, Adjacency& piece) {
    for (std::size_t arc = all.start[u]; arc < all.start[u + 1]; ++arc) {
      if (all.values[arc] <= 0) continue;
      piece.targets.push_back(all.targets[arc]);
      piece.values.push_back(all.values[arc]);
    }
  };
  return {build_rows(all.nodes(), grain(all, all.nodes()), fill), 0, graph.mass};
}

SignedGraph contract(const SignedGraph& graph, const Labels& labels) {
  const Parts parts(labels);
  std::vector<double> mass = part_masses(graph, labels, parts.count());
  parallel::PerThread<Tally> tallies;
  const auto fill = [&](Node part, Adjacency& piece) {
    Tally& tally = tallies.local(parts.count());
    for (const Node u : parts[part]) {
      for_affinities(graph, u, [&](Node v, double affinity) { tally.add(labels[v], affinity); });
    }
    const auto others = tally.keys();
    std::sort(others.begin(), others.end());
    for (const Node other : others) {
      if (other == part) continue;
      piece.targets.push_back(other);
      piece.values.push_back(tally[other] - graph.repulsion * (mass[part] * mass[other]));
    }
    tally.clear();
  };
  Adjacency listed = build_rows(parts.count(), grain(graph.listed, parts.count()), fill);
  return {std::move(listed), graph.repulsion, std::move(mass)};
}

SignedGraph induce(const SignedGraph& graph, const Labels& labels, std::span<const Node> members,
                   const std::vector<Node>& rank) {
  const Adjacency& all = graph.listed;
  SignedGraph part{{}, graph.repulsion, {}};
  Adjacency& kept = part.listed;
  for (const Node u : members) {
    std::size_t end = kept.start.back();
    kept.targets.resize(std::max(kept.targets.size(), end + all.degree(u)));
    kept.values.resize(kept.targets.size());
    for (std::size_t arc = all.start[u]; arc < all.start[u + 1]; ++arc) {
      kept.targets[end] = rank[all.targets[arc]];
      kept.values[end] = all.values[arc];
      end += static_cast<std::size_t>(labels[all.targets[arc]] == labels[u]);
    }
    kept.start.push_back(end);
    part.mass.push_back(graph.mass[u]);
  }
  kept.targets.resize(kept.start.back());
  kept.values.resize(kept.start.back());
  return part;
}

ScoredLabels score(const SignedGraph& graph, Labels labels) {
  const Adjacency& listed = graph.listed;
  const Node count = normalise(labels);
  const std::vector<double> masses = part_masses(graph, labels, count);
  std::vector<Node> sizes(count);
  for (const Node label : labels) ++sizes[label];

  const auto cost_at = [&](Node u) {
    const Node own = labels[u];
    double cost = 0;
    double unlisted_mass = masses[own] - graph.mass[u];
    Node unlisted = sizes[own] - 1;
    for (std::size_t arc = listed.start[u]; arc < listed.start[u + 1]; ++arc) {
      const double weight = listed.values[arc];
      // Half of weight + |weight| is its positive part, exactly and without a branch.
      if (labels[listed.targets[arc]] != own) {
        cost += (std::abs(weight) + weight) / 2;
        continue;
      }
      cost += (std::abs(weight) - weight) / 2;
      unlisted_mass -= graph.mass[listed.targets[arc]];
      --unlisted;
    }
    if (unlisted > 0) cost += graph.repulsion * graph.mass[u] * std::max(unlisted_mass, 0.0);
    return cost / 2;
  };
  std::vector<double> costs(labels.size());
  parallel::for_ranges(costs.size(), grain(listed, costs.size()), [&](auto begin, auto end) {
    for (auto u = begin; u < end; ++u) costs[u] = cost_at(static_cast<Node>(u));
  });
  return {std::move(labels), std::move(costs)};
}

void keep_better_parts(ScoredLabels& best, const ScoredLabels& challenger) {
  const auto nodes = static_cast<Node>(best.labels.size());
  boost::disjoint_sets_with_storage<> sets(std::size_t{2} * nodes);
  for (Node u = 0; u < nodes; ++u) sets.union_set(best.labels[u], nodes + challenger.labels[u]);
  std::vector<double> saving(std::size_t{2} * nodes);
  for (Node u = 0; u < nodes; ++u) {
    saving[sets.find_set(best.labels[u])] += best.costs[u] - challenger.costs[u];
  }
  for (Node u = 0; u < nodes; ++u) {
    if (saving[sets.find_set(best.labels[u])] < 0) continue;
    best.labels[u] = nodes + challenger.labels[u];
    best.costs[u] = challenger.costs[u];
  }
  normalise(best.labels);
}

}  // namespace trifix::rounding
