// The paper's pass over the triplets, written as plainly as it can be: one thread, no vectors, no
// tiles. Tests hold the engine to its bits, and benchmarks measure against its time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "trifix/problem.hpp"

namespace trifix::test {

class PlainLoop {
 public:
  /// A positive multiplier, with the number of its constraint in the order of the visits.
  using Dual = std::pair<std::uint64_t, double>;

  /// Both arrays are in condensed order.
  PlainLoop(Node nodes, std::vector<double> distances, std::vector<double> mobilities)
      : nodes_(nodes), x_(std::move(distances)), v_(std::move(mobilities)) {}

  template <bool kPerimeters = false>
  void pass() {
    std::swap(before_, after_);
    after_.clear();
    before_.emplace_back(UINT64_MAX, 0);
    const Dual* next = before_.data();
    std::uint64_t constraint = 0;
    const auto project = [&](std::size_t a, std::size_t b, std::size_t c, double sign,
                             double limit) {
      const double dual = next->first == constraint ? (next++)->second : 0;
      const double violation = x_[a] + sign * x_[b] + sign * x_[c] - limit;
      if (dual > 0 || violation > 0) {
        const double step = std::max(violation / (v_[a] + v_[b] + v_[c]), -dual);
        x_[a] -= step * v_[a];
        x_[b] -= sign * step * v_[b];
        x_[c] -= sign * step * v_[c];
        if (dual + step > 0) after_.emplace_back(constraint, dual + step);
      }
      ++constraint;
    };
    for (Node i = 0; i < nodes_; ++i) {
      for (Node j = i + 1; j + 1 < nodes_; ++j) {
        const std::size_t ij = pair_index(nodes_, i, j);
        std::size_t ik = ij + 1;
        std::size_t jk = pair_index(nodes_, j, j + 1);
        for (Node k = j + 1; k < nodes_; ++k, ++ik, ++jk) {
          project(ij, ik, jk, -1, 0);
          project(ik, ij, jk, -1, 0);
          project(jk, ij, ik, -1, 0);
          if constexpr (kPerimeters) project(ij, ik, jk, 1, 2);
        }
      }
    }
  }

  [[nodiscard]] const std::vector<double>& distances() const { return x_; }
  [[nodiscard]] const std::vector<Dual>& duals() const { return after_; }

 private:
  Node nodes_;
  std::vector<double> x_;
  std::vector<double> v_;
  std::vector<Dual> before_;
  std::vector<Dual> after_;
};

}  // namespace trifix::test
