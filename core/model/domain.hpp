// The pairs of nodes that are fixed together or apart, by a branching or by a user, and all pairs
// whose relation follows from those.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/graph/disjoint_sets.hpp"
#include "core/graph/polytope.hpp"

namespace trifix {

enum class Relation { free, together, apart };

struct FixedPair {
  Node u = 0;
  Node v = 0;
  Relation relation = Relation::together;
};

/// An immutable value, which any number of threads may read.
class Domain {
 public:
  /// No pair is fixed.
  Domain() = default;
  /// Returns nothing if no labels obey all of the pairs.
  static std::optional<Domain> of(Node nodes, Polytope polytope, std::vector<FixedPair> pairs);

  [[nodiscard]] bool empty() const { return pairs_.empty(); }
  /// As they were given.
  [[nodiscard]] std::span<const FixedPair> pairs() const { return pairs_; }
  /// The relation that all labels in the domain give to two different nodes.
  [[nodiscard]] Relation relation(Node u, Node v) const {
    return empty() ? Relation::free : implied(u, v);
  }
  /// Each row is a class of nodes whose relations to one another are all fixed.
  [[nodiscard]] const Members& classes() const { return classes_; }
  /// A node's class, and for a cut its side in that class.
  [[nodiscard]] Place place(Node u) const { return places_.empty() ? 2 * u : places_[u]; }

 private:
  [[nodiscard]] Relation implied(Node u, Node v) const;
  [[nodiscard]] std::uint64_t key_of_classes(Node u, Node v) const;

  std::vector<FixedPair> pairs_;
  std::vector<Place> places_;
  Members classes_;
  std::vector<std::uint64_t>
      apart_;  // For a partition: the sorted pairs of classes that are apart.
};

}  // namespace trifix
