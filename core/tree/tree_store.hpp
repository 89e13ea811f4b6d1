// The nodes of a tree, with the proof of each leaf and the start of each open one. They lie in the
// storage, and are saved and restored in *volumes* of bounded size, so a tree may outgrow memory.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/data/record_store.hpp"
#include "core/tree/subtree.hpp"

namespace trifix {

class TreeStore {
 public:
  using Id = std::uint32_t;
  static constexpr Id kRoot = 0;

  struct Entry {
    Id parent = kRoot;
    Id first_child = kRoot;  ///< The second follows it. A leaf has `kRoot`.
    NodePair branching{};
    std::uint64_t key = 0;
    double bound = -kInfinity;  ///< Of a leaf.
    bool is_waiting = false;    ///< It is part of the round that is under way.

    [[nodiscard]] bool is_leaf() const { return first_child == kRoot; }
  };

  /// It has a root, with this key.
  TreeStore(std::uint64_t key, Storage& storage);

  [[nodiscard]] Id size() const { return static_cast<Id>(entries_.size()); }
  [[nodiscard]] std::size_t words() const { return proofs_.words() + starts_.words(); }
  [[nodiscard]] const Entry& operator[](Id id) const { return entries_[id]; }
  [[nodiscard]] WordSpan start(Id id) const { return starts_[id]; }
  [[nodiscard]] bool is_open(Id id) const { return !start(id).empty(); }
  [[nodiscard]] Leaf leaf(Id id) const;
  /// The branchings from the root down to a node.
  [[nodiscard]] std::vector<FixedPair> fixed_pairs(Id id) const;

  void set_leaf(Id id, const Leaf& leaf);
  void set_waiting(Id id) { entries_[id].is_waiting = true; }
  void close(Id id) { starts_.put(id, {}); }
  /// Gives a leaf two children, and returns the first.
  Id branch(Id id, NodePair pair);

  /// The nodes are written in preorder, so the arrays do not depend on their numbers.
  void save(StateWriter& certificate, StateWriter& state) const;
  /// Into a new store. Throws `Error` if the arrays are damaged.
  void restore(const StateReader& certificate, const StateReader& state, Node nodes);

 private:
  Buffer<Entry> entries_;
  RecordStore proofs_;
  RecordStore starts_;
};

/// Calls visit(name) for each array of a tree's certificate, while has(name) finds its volumes.
void for_tree_arrays(const std::function<bool(const std::string&)>& has,
                     const std::function<void(const std::string&)>& visit);

}  // namespace trifix
