#include "core/verify/flow_trees.hpp"

#include <algorithm>
#include <utility>

namespace trifix::verification {
namespace {

constexpr std::uint8_t kReached = 1;
constexpr std::uint8_t kQueued = 2;

}  // namespace

Trees::Trees(const ArcLists& graph, std::span<const std::uint32_t> masses, std::int32_t cap)
    : loads(graph.targets.size()),
      graph_(graph),
      masses_(masses),
      cap_(cap),
      parents_(masses.size()),
      children_(masses.size()),
      marks_(masses.size()) {
  unreached_.fill(cap);
  distances_.assign(masses.size(), unreached_);
}

// The method of Bellman and Ford.
void Trees::find_distances(std::span<const Node> sources) {
  std::vector<Node> queue(sources.begin(), sources.end());
  reached_ = queue;
  for (std::size_t source = 0; source < sources.size(); ++source) {
    distances_[sources[source]][source] = 0;
    marks_[sources[source]] = kReached | kQueued;
  }
  for (std::vector<Node> next; !queue.empty(); std::swap(queue, next)) {
    next.clear();
    std::ranges::sort(queue);
    for (const Node u : queue) {
      marks_[u] = kReached;
      const BySource here = distances_[u];
      const std::int32_t room = cap_ - std::ranges::min(here);
      for (std::size_t arc = graph_.first[u], end = graph_.first[u + 1]; arc < end; ++arc) {
        const std::int32_t length = graph_.lengths[arc];
        if (length >= room) continue;
        const Node v = graph_.targets[arc];
        BySource& there = distances_[v];
        std::int32_t gains = 0;
#pragma omp simd reduction(| : gains)
        for (std::size_t source = 0; source < kMostSources; ++source) {
          const std::int32_t gain = std::max(there[source] - here[source] - length, 0);
          there[source] -= gain;
          gains |= gain;
        }
        if (gains == 0 || (marks_[v] & kQueued) != 0) continue;
        if (std::exchange(marks_[v], kReached | kQueued) == 0) reached_.push_back(v);
        next.push_back(v);
      }
    }
  }
  std::ranges::sort(reached_);
}

void Trees::find_parents() {
  for (const Node v : reached_) {
    const BySource here = distances_[v];
    BySource parents;
    parents.fill(kNoArc);
    const std::uint32_t first = graph_.first[v];
    for (std::uint32_t arc = graph_.first[v + 1]; arc-- > first;) {
      const Node u = graph_.targets[arc];
      if (marks_[u] == 0) continue;
      const BySource& there = distances_[u];
      const std::int32_t length = graph_.lengths[arc];
      const auto place = static_cast<std::int32_t>(arc - first);
#pragma omp simd
      for (std::size_t source = 0; source < kMostSources; ++source) {
        parents[source] = there[source] + length == here[source] ? place : parents[source];
      }
    }
    for (std::size_t source = 0; source < kMostSources; ++source) {
      if (here[source] == cap_) parents[source] = kNoArc;
      if (parents[source] == kNoArc) continue;
      ++children_[graph_.targets[first + static_cast<std::uint32_t>(parents[source])]][source];
    }
    parents_[v] = parents;
  }
}

// A node sends once all of its children have, and its parent may then be ready too.
void Trees::send_up(Node v, std::size_t source, std::uint64_t mass_of_source) {
  std::vector<BySource>& below = distances_;
  while (parents_[v][source] != kNoArc && children_[v][source] == 0) {
    const std::size_t arc =
        graph_.first[v] + static_cast<std::size_t>(std::exchange(parents_[v][source], kNoArc));
    const std::int32_t mass = below[v][source] + static_cast<std::int32_t>(masses_[v]);
    loads[arc] += mass_of_source * static_cast<std::uint32_t>(mass);
    sent += mass_of_source * masses_[v];
    ++pairs;
    v = graph_.targets[arc];
    below[v][source] += mass;
    --children_[v][source];
  }
}

void Trees::route(std::span<const Node> sources) {
  find_distances(sources);
  find_parents();
  for (const Node v : reached_) distances_[v].fill(0);
  for (const Node v : reached_) {
    for (std::size_t source = 0; source < sources.size(); ++source) {
      send_up(v, source, masses_[sources[source]]);
    }
  }
  for (const Node v : reached_) {
    distances_[v] = unreached_;
    marks_[v] = 0;
  }
}

}  // namespace trifix::verification
