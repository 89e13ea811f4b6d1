#pragma once

#include <span>
#include <vector>

#include "core/data/parts.hpp"

namespace trifix {

/// Classes of nodes that the solve keeps at distance 0. The first node of a class stands for it.
class Twins {
 public:
  /// first[u] is the first node of u's class.
  explicit Twins(std::vector<Node> first)
      : first_(std::move(first)), classes_(first_, first_.size()) {}

  [[nodiscard]] const std::vector<Node>& first() const { return first_; }
  /// The nodes that u stands for, in order: none, unless it is a first one.
  [[nodiscard]] std::span<const Node> members(Node u) const { return classes_[u]; }
  /// How many pairs the pair of u and v stands for.
  [[nodiscard]] double pairs(Node u, Node v) const {
    return static_cast<double>(members(u).size() * members(v).size());
  }

 private:
  std::vector<Node> first_;
  Parts classes_;
};

}  // namespace trifix
