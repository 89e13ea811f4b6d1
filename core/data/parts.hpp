#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "trifix/result.hpp"

namespace trifix {

/// The members of each part, in increasing order.
class Parts {
 public:
  /// There are at least `least_count` parts, of which any may be empty.
  explicit Parts(const Labels& labels, std::size_t least_count = 0) : members_(labels.size()) {
    const std::size_t used = labels.empty() ? 0 : std::size_t{std::ranges::max(labels)} + 1;
    start_.resize(std::max(used, least_count) + 1);
    for (const Node label : labels) ++start_[label];
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    for (auto u = static_cast<Node>(labels.size()); u-- > 0;) members_[--start_[labels[u]]] = u;
  }

  [[nodiscard]] Node count() const { return static_cast<Node>(start_.size() - 1); }
  [[nodiscard]] std::span<const Node> operator[](std::size_t part) const {
    return {members_.data() + start_[part], start_[part + 1] - start_[part]};
  }

 private:
  std::vector<Node> start_;
  std::vector<Node> members_;
};

}  // namespace trifix
