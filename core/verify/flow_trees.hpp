// Trees of shortest paths under whole lengths. For speed, 16 sources are searched side by side.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "trifix/problem.hpp"

namespace trifix::verification {

/// The arcs of node u are those from first[u] to first[u + 1], in the order of their targets.
struct ArcLists {
  std::vector<std::uint32_t> first;
  std::vector<Node> targets;
  std::vector<std::int32_t> lengths;  ///< From 1 to 2^29.
};

class Trees {
 public:
  static constexpr std::size_t kMostSources = 16;

  /// A source reaches the nodes that are nearer than `cap`, which is at most 2^29. All masses
  /// together are below 2^31.
  Trees(const ArcLists& graph, std::span<const std::uint32_t> masses, std::int32_t cap);

  /// Each source sends the product of their masses to each node that it reaches. A node's path
  /// comes from the first of its neighbours that lies on a shortest path.
  void route(std::span<const Node> sources);

  // These add up over the calls.
  std::vector<std::uint64_t> loads;  ///< By arc.
  std::uint64_t sent = 0;
  std::uint64_t pairs = 0;

 private:
  struct alignas(64) BySource : std::array<std::int32_t, kMostSources> {};
  static constexpr std::int32_t kNoArc = -1;

  void find_distances(std::span<const Node> sources);
  void find_parents();
  void send_up(Node v, std::size_t source, std::uint64_t mass_of_source);

  const ArcLists& graph_;
  std::span<const std::uint32_t> masses_;
  std::int32_t cap_;
  BySource unreached_{};
  std::vector<BySource> distances_;  // And later the masses of the subtrees.
  std::vector<BySource> parents_;    // The place of the arc in the node's own list.
  std::vector<BySource> children_;   // Those that have not sent their flow up yet.
  std::vector<std::uint8_t> marks_;
  std::vector<Node> reached_;
};

}  // namespace trifix::verification
