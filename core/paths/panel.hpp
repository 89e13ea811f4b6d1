// Shortest paths from 16 consecutive sources at once, one in each vector lane. Consecutive nodes
// are close in the graph, so their searches mostly cross the same arcs. The results are the same on
// every vector target.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/paths/link_graph.hpp"

namespace trifix {

/// A search gives up once it has both reached and scanned more nodes than this.
struct Reach {
  std::size_t nodes = std::numeric_limits<std::size_t>::max();
  std::size_t scans = 0;
};

struct Panel {
  static constexpr Node kLanes = 16;

  struct alignas(64) Lanes {
    double of[kLanes];  // NOLINT(modernize-avoid-c-arrays): loaded as vectors
  };

  static std::size_t count(Node nodes) { return (std::size_t{nodes} + kLanes - 1) / kLanes; }

  explicit Panel(const LinkGraph& graph);

  /// Searches from the sources of the panel with this index. Returns false if it gave up: the
  /// distances are then those of paths, but maybe not the shortest.
  bool search(const LinkGraph& graph, std::size_t index, Reach reach = {});

  /// For a complete graph: the least of sign * (x(s, k) + x(k, v)) over all third nodes k.
  void search_two_steps(const LinkGraph& graph, std::size_t index, double sign);

  [[nodiscard]] double distance(Node source, Node v) const {
    return distances[v].of[source - first];
  }
  [[nodiscard]] Node parent(Node source, Node v) const {
    return static_cast<Node>(parents[v].of[source - first]);
  }

  Node first = 0;  ///< The sources are first, ..., last - 1.
  Node last = 0;
  std::vector<Lanes> distances;  ///< The cap where there is no shorter path.
  std::vector<Lanes> parents;    ///< As doubles, so that one mask serves both arrays.
  std::vector<Node> reached;     ///< The nodes below the cap in some lane.

  std::vector<Lanes> first_steps;  ///< Of `search_two_steps`: sign * x(s, k).

  enum class Mark : std::uint8_t { unseen, queued, scanned };
  std::vector<Mark> marks;
  std::vector<Node> queue;
};

}  // namespace trifix
