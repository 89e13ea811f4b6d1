#include "core/verify/leaf.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/verify/leaf_reader.hpp"

namespace trifix::verification {
namespace {

constexpr Real kImpossible = std::numeric_limits<Real>::infinity();

// A sum that carries a limit on its own error.
struct Tally {
  Real value = 0;
  Real error = 0;

  void add(Real term, Real error_of_term) {
    value += term;
    error += error_of_term + kRealEpsilon * (std::abs(value) + std::abs(term));
  }
  void operator+=(const Tally& other) { add(other.value, other.error); }
  [[nodiscard]] Real low() const { return value - error; }
  [[nodiscard]] Real high() const { return value + error; }
};

// Some pairs of nodes that are all apart or all together, with what each case costs.
struct Bundle {
  Tally apart{};
  Tally together{};
  Tally listed_mass{};  // Of those pairs that have a cost of their own.
  std::uint64_t listed = 0;

  void operator+=(const Bundle& other) {
    apart += other.apart;
    together += other.together;
    listed_mass += other.listed_mass;
    listed += other.listed;
  }
};

// Adds up bundles by a number, and visits only the numbers that have any.
class Bundles {
 public:
  explicit Bundles(Node count) : bundles_(count), is_used_(count) {}

  Bundle& operator[](Node number) {
    if (is_used_[number] == 0) used_.push_back(number);
    is_used_[number] = 1;
    return bundles_[number];
  }
  template <typename Visit>
  void drain(const Visit& visit) {
    for (const Node number : used_) {
      visit(number, bundles_[number]);
      bundles_[number] = {};
      is_used_[number] = 0;
    }
    used_.clear();
  }

 private:
  std::vector<Bundle> bundles_;
  std::vector<std::uint8_t> is_used_;
  std::vector<Node> used_;
};

// The nodes whose relations the branchings decide form a class, which is named by one of them.
struct Classes {
  Classes(Node nodes, bool two_sides, std::span<const Branching> path) : of(nodes), side(nodes) {
    std::iota(of.begin(), of.end(), 0);
    for (const auto& [u, v, apart] : path) {
      if (apart && !two_sides) continue;
      const Node joining = of[v];
      const bool flips = (side[u] != side[v]) != apart;
      if (joining == of[u]) {
        is_possible = is_possible && !flips;
        continue;
      }
      for (Node node = 0; node < nodes; ++node) {
        if (of[node] != joining) continue;
        of[node] = of[u];
        side[node] = side[node] != flips;
      }
    }
    for (const auto& [u, v, apart] : path) {
      if (!apart || two_sides) continue;
      is_possible = is_possible && of[u] != of[v];
      kept_apart.emplace_back(std::minmax(of[u], of[v]));
    }
    std::ranges::sort(kept_apart);
  }

  std::vector<Node> of;
  std::vector<bool> side;
  std::vector<std::pair<Node, Node>> kept_apart;
  bool is_possible = true;
};

class LeafBound {
 public:
  LeafBound(const PairCosts& costs, bool two_sides, Classes classes)
      : costs_(costs),
        two_sides_(two_sides),
        nodes_(static_cast<Node>(costs.rows.size())),
        classes_(std::move(classes)),
        bundles_(nodes_),
        by_class_(nodes_),
        sizes_(nodes_),
        masses_(nodes_),
        inner_masses_(nodes_) {
    for (Node u = 0; u < nodes_; ++u) {
      const Node own = classes_.of[u];
      inner_masses_[own] += masses_[own] * costs.mass[u];
      masses_[own] += costs.mass[u];
      ++sizes_[own];
    }
  }

  Enclosure evaluate(const Multipliers& rows, const LeafMultipliers& leaf) && {
    low_.add(rows.constant(Lean::down), 0);
    high_.add(rows.constant(Lean::up), 0);
    size_ = rows.size;
    std::size_t place = 0;
    for (Node u = 0; u < nodes_; ++u) {
      add_costs(u);
      for (const Entry& entry : rows.entries_of(u)) bundles_[entry.v].apart.add(entry.value, 0);
      if (place < leaf.factor_nodes.size() && leaf.factor_nodes[place] == u)
        add_matrix(leaf, place++);
      hand_to_classes(u);
    }
    for (Node own = 0; own < nodes_; ++own) {
      if (sizes_[own] > 0 && !settle_class(own)) return {kImpossible, kImpossible};
    }
    return {low_.low(), high_.high(), size_};
  }

 private:
  void add_costs(Node u) {
    for (const auto& [v, apart, together] : costs_.rows[u]) {
      Bundle& pair = bundles_[v];
      pair.apart.add(apart, costs_.cost_error * std::abs(apart));
      pair.together.add(together, costs_.cost_error * std::abs(together));
      pair.listed_mass.add(static_cast<Real>(costs_.mass[u]) * costs_.mass[v], 0);
      pair.listed = 1;
    }
  }

  // With Z = 1 - x for clusterings, and 1 - 2x for cuts, the sum of all S Z is not negative. The
  // Lagrangian takes away half of that sum.
  void add_matrix(const LeafMultipliers& leaf, std::size_t column) {
    Tally sum;
    sum.add(leaf.product(column, column) / 2, 0);
    for (std::size_t row = column + 1; row < leaf.factor_nodes.size(); ++row) {
      const Real entry = leaf.product(row, column);
      bundles_[leaf.factor_nodes[row]].apart.add(two_sides_ ? 2 * entry : entry, 0);
      sum.add(entry, 0);
      size_ += std::abs(entry);
    }
    low_.add(-sum.value, sum.error);
    high_.add(-sum.value, sum.error);
  }

  // From here on, "apart" and "together" speak of the nodes that name the classes.
  void hand_to_classes(Node u) {
    bundles_.drain([&](Node v, Bundle pair) {
      if (classes_.side[u] != classes_.side[v]) std::swap(pair.apart, pair.together);
      const auto [first, second] = std::minmax(classes_.of[u], classes_.of[v]);
      by_class_[first].emplace_back(second, pair);
    });
  }

  // Adds the cost of the pairs that have none of their own, or returns false if they must be apart.
  bool add_unlisted(Bundle& bundle, std::uint64_t pairs, Real mass) const {
    if (bundle.listed == pairs) return true;
    const Real error = (costs_.cost_error + 2 * kRealEpsilon * nodes_) * mass;
    bundle.together.add(costs_.repulsion * (mass - bundle.listed_mass.value),
                        costs_.repulsion * (error + bundle.listed_mass.error));
    return !costs_.others_are_apart;
  }

  // Two classes with no bundle are apart for free. Returns false if the class cannot be together.
  bool settle_class(Node own) {
    bundles_[own] += {};
    for (const auto& [other, bundle] : by_class_[own]) bundles_[other] += bundle;
    bool is_possible = true;
    bundles_.drain([&](Node other, Bundle bundle) {
      if (other == own) {
        is_possible = add_unlisted(bundle, sizes_[own] * (sizes_[own] - 1) / 2, inner_masses_[own]);
        bundle.apart = bundle.together;
      } else if (!add_unlisted(bundle, sizes_[own] * sizes_[other],
                               masses_[own] * masses_[other]) ||
                 std::ranges::binary_search(classes_.kept_apart, std::pair(own, other))) {
        bundle.together = bundle.apart;
      }
      low_.add(std::min(bundle.apart.low(), bundle.together.low()), 0);
      high_.add(std::min(bundle.apart.high(), bundle.together.high()), 0);
      size_ += std::abs(std::min(bundle.apart.value, bundle.together.value));
    });
    return is_possible;
  }

  const PairCosts& costs_;
  bool two_sides_;
  Node nodes_;
  Classes classes_;
  Bundles bundles_;
  std::vector<std::vector<std::pair<Node, Bundle>>> by_class_;  // With itself and later classes.
  std::vector<std::uint64_t> sizes_;
  std::vector<Real> masses_;
  std::vector<Real> inner_masses_;  // The sum of the products of the masses of a class's pairs.
  Tally low_;
  Tally high_;
  Real size_ = 0;
};

}  // namespace

std::optional<Enclosure> bound_of_leaf(const PairCosts& costs, bool two_sides,
                                       std::span<const Branching> path,
                                       std::span<const std::uint32_t> proof) {
  const auto nodes = static_cast<Node>(costs.rows.size());
  const std::optional<LeafMultipliers> leaf = read_leaf(proof, nodes);
  if (!leaf) return {};
  const Multipliers rows(leaf->rows, "", nodes, {two_sides, true});
  if (rows.faults > 0) return {};
  Classes classes(nodes, two_sides, path);
  if (!classes.is_possible) return Enclosure{kImpossible, kImpossible};
  const Enclosure bound = LeafBound(costs, two_sides, std::move(classes)).evaluate(rows, *leaf);
  return std::isnan(bound.low + bound.high) ? std::nullopt : std::optional(bound);
}

}  // namespace trifix::verification
