// Branch and cut: a tree whose every branching fixes one pair together or apart.
//
// It grows in *rounds*. A round takes the open nodes with the worst bounds, and gives each to a
// task with a budget of counted work. The results are grafted on in the round's order, so the tree
// is the same on any number of threads, and after any stop.
#pragma once

#include <vector>

#include "core/tree/subtree.hpp"
#include "core/tree/tree_store.hpp"

namespace trifix {

class Tree {
 public:
  /// The root is open, with a bound that is known already.
  Tree(TreeMethod method, const Leaf& root, std::uint64_t seed, Storage& storage);
  /// Goes on with the same bits from where `save` was called.
  Tree(TreeMethod method, const StateReader& certificate, const StateReader& state,
       std::uint64_t seed, Storage& storage);

  /// Runs one round, or the rest of one, with the same cutoff. False if the monitor stopped it.
  bool advance(const Cutoff& cutoff, ProgressMonitor& monitor);
  [[nodiscard]] bool in_round() const { return !waiting_.empty(); }
  /// The best labels that the nodes have found in this round or the last, if they beat its cutoff.
  [[nodiscard]] const Labels& labels() const { return labels_; }

  /// The worst of any leaf.
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] const TreeCounts& counts() const { return counts_; }
  [[nodiscard]] bool has_branched() const { return store_.size() > 1; }
  [[nodiscard]] std::size_t open_nodes(const Cutoff& cutoff) const;
  /// A guess at how many more nodes a proof takes, once some have branched.
  [[nodiscard]] double nodes_left(const Cutoff& cutoff) const;
  /// The size of the leaves' proofs and starts.
  [[nodiscard]] std::size_t words() const { return store_.words(); }

  /// The documented arrays go to `certificate`, and all else to `state`.
  void save(StateWriter& certificate, StateWriter& state) const;

 private:
  [[nodiscard]] bool comes_before(TreeStore::Id first, TreeStore::Id second) const;
  void begin_round(const Cutoff& cutoff);
  [[nodiscard]] std::size_t size_of_wave() const;
  bool run_wave(const Cutoff& cutoff, ProgressMonitor& monitor);
  void graft(TreeStore::Id id, Subtree& subtree, std::size_t entry);
  void note_leaf(TreeStore::Id id);
  void update_bound();

  TreeMethod method_;
  Storage& storage_;
  TreeStore store_;
  std::vector<TreeStore::Id> open_;     // Apart from those that wait.
  std::vector<TreeStore::Id> waiting_;  // The rest of this round, with the next one last.
  double round_size_ = 0;
  double task_steps_ = 0;
  double closed_bound_ = kInfinity;
  double bound_ = -kInfinity;
  TreeCounts counts_;
  Labels labels_;
  double value_of_labels_ = kInfinity;
};

}  // namespace trifix
