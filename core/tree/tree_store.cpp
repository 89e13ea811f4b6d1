#include "core/tree/tree_store.hpp"

#include <algorithm>

#include "core/data/state_arrays.hpp"
#include "core/data/state_views.hpp"
#include "trifix/error.hpp"

namespace trifix {
namespace {

// A volume ends with the leaf that takes it past this size.
constexpr std::size_t kWordsPerVolume = std::size_t{1} << 22;

std::string prefix_of_volume(std::size_t number) {
  return std::to_string(number) + "/";
}

struct Volume {
  Words pairs;
  Words proof_sizes;
  Words proofs;
  Words start_sizes;
  Words starts;
  Words waiting;
  std::vector<double> bounds;

  [[nodiscard]] std::size_t words() const { return pairs.size() + proofs.size() + starts.size(); }

  void write(StateWriter& certificate, StateWriter& state, const std::string& prefix) const {
    certificate.write(prefix + "pairs", pairs);
    certificate.write(prefix + "proof_sizes", proof_sizes);
    certificate.write(prefix + "proofs", proofs);
    state.write(prefix + "start_sizes", start_sizes);
    state.write(prefix + "starts", starts);
    state.write(prefix + "waiting", waiting);
    state.write(prefix + "bounds", bounds);
  }

  static Volume read(const StateReader& certificate, const StateReader& state,
                     const std::string& prefix) {
    Volume own{
        certificate.integers(prefix + "pairs"),  certificate.integers(prefix + "proof_sizes"),
        certificate.integers(prefix + "proofs"), state.integers(prefix + "start_sizes"),
        state.integers(prefix + "starts"),       state.integers(prefix + "waiting"),
        state.reals(prefix + "bounds")};
    const std::size_t leaves = own.bounds.size();
    require_state(own.pairs.size() % 2 == 0 && own.proof_sizes.size() == leaves &&
                      own.start_sizes.size() == leaves && own.waiting.size() == leaves,
                  "tree");
    return own;
  }
};

void append_record(WordSpan record, Words& sizes, Words& words) {
  sizes.push_back(static_cast<std::uint32_t>(record.size()));
  words.insert(words.end(), record.begin(), record.end());
}

WordSpan take_record(WordSpan& rest, std::size_t size) {
  require_state(size <= rest.size(), "tree");
  return std::exchange(rest, rest.subspan(size)).first(size);
}

}  // namespace

TreeStore::TreeStore(std::uint64_t key, Storage& storage)
    : entries_(storage), proofs_(1, storage), starts_(1, storage) {
  entries_.resize(1);
  entries_[kRoot] = {.key = key};
}

Leaf TreeStore::leaf(Id id) const {
  return {{entries_[id].bound, {proofs_[id].begin(), proofs_[id].end()}},
          {starts_[id].begin(), starts_[id].end()}};
}

std::vector<FixedPair> TreeStore::fixed_pairs(Id id) const {
  std::vector<FixedPair> pairs;
  for (; id != kRoot; id = entries_[id].parent) {
    const Entry& parent = entries_[entries_[id].parent];
    pairs.push_back({parent.branching.u, parent.branching.v,
                     id == parent.first_child ? Relation::together : Relation::apart});
  }
  std::ranges::reverse(pairs);
  return pairs;
}

void TreeStore::set_leaf(Id id, const Leaf& leaf) {
  entries_[id].bound = leaf.proven.bound;
  entries_[id].is_waiting = false;
  proofs_.put(id, leaf.proven.proof);
  starts_.put(id, leaf.start);
}

TreeStore::Id TreeStore::branch(Id id, NodePair pair) {
  const Id first = size();
  if (first > UINT32_MAX - 2) throw Error("the tree has outgrown its limit of 2^32 nodes");
  set_leaf(id, {});
  entries_.resize(first + 2);
  proofs_.grow(first + 2);
  starts_.grow(first + 2);
  entries_[id].first_child = first;
  entries_[id].branching = pair;
  for (const Id child : {0, 1})
    entries_[first + child] = {.parent = id, .key = key_of_child(entries_[id].key, child)};
  return first;
}

void TreeStore::save(StateWriter& certificate, StateWriter& state) const {
  std::vector<Id> pending{kRoot};
  for (std::size_t number = 0; !pending.empty(); ++number) {
    Volume volume;
    while (!pending.empty() && volume.words() < kWordsPerVolume) {
      const Id id = pending.back();
      pending.pop_back();
      const Entry& own = entries_[id];
      volume.pairs.insert(volume.pairs.end(), {own.branching.u, own.branching.v});
      if (!own.is_leaf()) {
        pending.insert(pending.end(), {own.first_child + 1, own.first_child});
        continue;
      }
      append_record(proofs_[id], volume.proof_sizes, volume.proofs);
      append_record(starts_[id], volume.start_sizes, volume.starts);
      volume.waiting.push_back(own.is_waiting ? 1 : 0);
      volume.bounds.push_back(own.bound);
    }
    volume.write(certificate, state, prefix_of_volume(number));
  }
}

void TreeStore::restore(const StateReader& certificate, const StateReader& state, Node nodes) {
  std::vector<Id> pending{kRoot};
  for (std::size_t number = 0; !pending.empty(); ++number) {
    const Volume volume = Volume::read(certificate, state, prefix_of_volume(number));
    WordSpan proofs = volume.proofs;
    WordSpan starts = volume.starts;
    std::size_t leaf = 0;
    for (std::size_t at = 0; at < volume.pairs.size(); at += 2) {
      const NodePair pair{volume.pairs[at], volume.pairs[at + 1]};
      require_state(!pending.empty() && std::max(pair.u, pair.v) < nodes, "tree");
      const Id id = pending.back();
      pending.pop_back();
      if (pair.u != pair.v) {
        const Id first = branch(id, pair);
        pending.insert(pending.end(), {first + 1, first});
        continue;
      }
      require_state(leaf < volume.bounds.size() && !std::isnan(volume.bounds[leaf]), "tree");
      proofs_.put(id, take_record(proofs, volume.proof_sizes[leaf]));
      starts_.put(id, take_record(starts, volume.start_sizes[leaf]));
      entries_[id].bound = volume.bounds[leaf];
      entries_[id].is_waiting = volume.waiting[leaf++] != 0;
    }
  }
}

void for_tree_arrays(const std::function<bool(const std::string&)>& has,
                     const std::function<void(const std::string&)>& visit) {
  if (has("twins")) visit("twins");
  for (std::size_t number = 0; has(prefix_of_volume(number) + "pairs"); ++number) {
    for (const char* const name : {"pairs", "proof_sizes", "proofs"})
      visit(prefix_of_volume(number) + name);
  }
}

}  // namespace trifix
