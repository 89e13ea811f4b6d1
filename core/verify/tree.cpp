#include "core/verify/tree.hpp"

#include <algorithm>
#include <string>

#include "core/verify/leaf.hpp"
#include "parallel/loops.hpp"

namespace trifix::verification {
namespace {

// Follows the nodes of a tree in preorder, where the child whose pair is together comes first.
class TreeWalk {
 public:
  [[nodiscard]] bool has_ended() const { return has_ended_; }
  [[nodiscard]] const std::vector<Branching>& path() const { return path_; }

  void branch(Node u, Node v) { path_.push_back({u, v, false}); }
  void leave_leaf() {
    while (!path_.empty() && path_.back().apart) path_.pop_back();
    has_ended_ = path_.empty();
    if (!has_ended_) path_.back().apart = true;
  }

 private:
  std::vector<Branching> path_;
  bool has_ended_ = false;
};

struct WorstLeaf {
  Enclosure bound{std::numeric_limits<Real>::infinity(), std::numeric_limits<Real>::infinity()};
  bool is_sound = true;

  void operator+=(const WorstLeaf& other) {
    bound = {std::min(bound.low, other.bound.low), std::min(bound.high, other.bound.high),
             std::max(bound.size, other.bound.size)};
    is_sound = is_sound && other.is_sound;
  }
};

WorstLeaf check_volume(const PairCosts& costs, bool two_sides, const StateReader& certificate,
                       const std::string& prefix, TreeWalk& walk) {
  const std::vector<Node> pairs = certificate.integers(prefix + "pairs");
  const std::vector<std::uint32_t> sizes = certificate.integers(prefix + "proof_sizes");
  const std::vector<std::uint32_t> proofs = certificate.integers(prefix + "proofs");
  const WorstLeaf faulty{.is_sound = false};
  std::vector<std::pair<std::vector<Branching>, std::span<const std::uint32_t>>> leaves;
  std::span<const std::uint32_t> rest = proofs;
  for (std::size_t at = 0; at + 1 < pairs.size(); at += 2) {
    if (walk.has_ended() || std::max(pairs[at], pairs[at + 1]) >= costs.rows.size()) return faulty;
    if (pairs[at] != pairs[at + 1]) {
      walk.branch(pairs[at], pairs[at + 1]);
      continue;
    }
    if (leaves.size() == sizes.size() || sizes[leaves.size()] > rest.size()) return faulty;
    leaves.emplace_back(walk.path(), rest.first(sizes[leaves.size()]));
    rest = rest.subspan(leaves.back().second.size());
    walk.leave_leaf();
  }
  if (pairs.size() % 2 != 0 || leaves.size() != sizes.size() || !rest.empty()) return faulty;
  return parallel::sum(leaves.size(), [&](std::size_t leaf) {
    const auto bound = bound_of_leaf(costs, two_sides, leaves[leaf].first, leaves[leaf].second);
    return bound ? WorstLeaf{*bound} : faulty;
  });
}

}  // namespace

std::optional<Recomputed> bound_of_tree(const Formulation& problem,
                                        const StateReader& certificate) {
  const PairCosts* costs = problem.pair_costs();
  const bool two_sides = problem.properties().perimeters;
  if (costs == nullptr) return {};
  std::optional<PairCosts> on_twins;
  if (certificate.has("tree/twins")) {
    if (!two_sides) on_twins = costs_of_classes(*costs, certificate.integers("tree/twins"));
    if (!on_twins) return {};
    costs = &*on_twins;
  }

  TreeWalk walk;
  WorstLeaf worst;
  for (std::size_t volume = 0; !walk.has_ended(); ++volume) {
    const std::string prefix = "tree/" + std::to_string(volume) + "/";
    for (const char* const name : {"pairs", "proof_sizes", "proofs"}) {
      if (!certificate.has(prefix + name)) return {};
    }
    worst += check_volume(*costs, two_sides, certificate, prefix, walk);
    if (!worst.is_sound) return {};
  }
  const auto in_users_terms = [&](Real cost, Lean lean) {
    Figure reported{costs->offset, costs->offset_size};
    reported.add(costs->factor * cost);
    const Real error = reported.lost + costs->cost_error * costs->offset_size +
                       (std::abs(costs->factor) == 1 ? 0 : costs->cost_error * reported.size);
    return leaned(reported.value, lean, std::copysign(error, costs->factor));
  };
  return Recomputed{in_users_terms(worst.bound.low, Lean::down),
                    in_users_terms(worst.bound.high, Lean::up),
                    costs->offset_size + std::abs(costs->factor) * worst.bound.size};
}

}  // namespace trifix::verification
