// The task that a thread takes from a tree: one open node, and as many of its descendants as a
// budget of counted work allows. A task and its result are plain values, and the result follows
// from the task alone.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/model/gap.hpp"
#include "core/tree/node_relaxation.hpp"

namespace trifix {

/// The best labels, as a test of which nodes are closed.
class Cutoff {
 public:
  /// The standing's bound does not count.
  explicit Cutoff(const LabelStanding& labels) : labels_(labels) {}

  [[nodiscard]] double value() const { return sense() * labels_.score; }
  /// Whether a node with this bound holds no better labels.
  [[nodiscard]] bool closes(double bound) const;
  /// About the least such bound.
  [[nodiscard]] double threshold() const;
  [[nodiscard]] double unit() const { return labels_.unit; }

 private:
  [[nodiscard]] double sense() const { return labels_.maximised ? -1 : 1; }

  LabelStanding labels_;
};

/// A node that has not branched.
struct Leaf {
  ProvenBound proven{};
  Words start{};  ///< Empty once it is closed.
};

/// The start of a root, which `save` writes if a relaxation has already converged there.
Words start_of_root(const std::function<void(StateWriter&)>& save = {});

/// Tells a node from all others, and seeds its random numbers. The first child has its pair
/// together, and the second apart.
std::uint64_t key_of_child(std::uint64_t key, std::size_t child);

/// Sums over the nodes that have been solved: closed by their own relaxation, or branched.
struct TreeCounts {
  double nodes = 0;
  double steps = 0;
  /// By kind of child: how many have been solved, and what they gained on their parents' bounds.
  std::array<double, 2> children{};
  std::array<double, 2> gains{};

  void operator+=(const TreeCounts& other);
};

struct SubtreeTask {
  std::vector<FixedPair> fixed;
  std::uint64_t key = 0;
  Leaf leaf;
  Cutoff cutoff;
  double steps = 0;
};

struct Subtree {
  struct Entry {
    NodePair branching{};
    std::size_t first_child = 0;  ///< The second follows it. A leaf has 0.
    Leaf leaf{};
  };
  std::vector<Entry> entries;  ///< The task's node comes first.
  TreeCounts counts{};
  Labels labels{};           ///< The best that were found, if they beat the cutoff,
  double value = kInfinity;  ///< and their value.
};

struct TreeMethod {
  const Model& model;
  NodeFactory relaxation;
};

/// Nothing if the monitor stops it.
std::optional<Subtree> solve_subtree(const TreeMethod& method, SubtreeTask task, Storage& storage,
                                     ProgressMonitor& monitor);

}  // namespace trifix
