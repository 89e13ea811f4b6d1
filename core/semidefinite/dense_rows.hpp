// The rows of a dense relaxation, and the sweeps over them.
//
// Let z be the matrix of labels: 1 for two classes that are together, and otherwise 0 in a
// clustering or -1 in a cut. Every row has two sets of classes, and reads
//   z(between S and T) - z(inside S) - z(inside T) <= limit.
// That is `PartitionInequality` in terms of z. Triangles and perimeters are the rows on three.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/semidefinite/dense_costs.hpp"
#include "core/semidefinite/matrix.hpp"

namespace trifix {

/// Twice a class, plus 1 if it is in S.
using SetMember = std::uint32_t;

struct SetRows {
  struct Row {
    std::uint32_t first = 0;  ///< Its place in `members`.
    std::uint32_t size = 0;
    float value = 0;  ///< Its multiplier, or how much it is wanted while it is only a candidate.
    std::uint32_t hash = 0;
  };

  /// The members may come in any order, and the two sets either way round.
  void add(std::span<const SetMember> row, float value);
  [[nodiscard]] std::span<const SetMember> members_of(const Row& row) const {
    return {members.data() + row.first, row.size};
  }

  std::vector<Row> rows;
  std::vector<SetMember> members;  ///< In increasing order within a row.
};

float limit_of_row(std::span<const SetMember> members, Polytope polytope);

/// Calls visit(later class, earlier class, coefficient) for each pair of a row.
template <typename Visit>
void for_pairs_of_row(std::span<const SetMember> members, const Visit& visit) {
  for (std::size_t later = 1; later < members.size(); ++later) {
    for (const SetMember earlier : members.first(later)) {
      visit(members[later] / 2, earlier / 2,
            static_cast<float>(2 * static_cast<int>((members[later] ^ earlier) % 2) - 1));
    }
  }
}

class DenseRows {
 public:
  /// A pair moves by its `mobility` times the multipliers on it. A fixed pair has none. Both
  /// arguments must outlive the rows.
  DenseRows(const ClassCosts& costs, const FloatMatrix& mobility)
      : costs_(costs), mobility_(mobility) {}

  /// Takes these rows with their multipliers, in place of all others.
  void set(const SetRows& rows);
  /// Drops the rows without a multiplier, and adds the candidates. Of those on three classes it
  /// takes only the most wanted.
  void renew(const SetRows& candidates, std::size_t most_triangles);

  /// One step of Hildreth's method at each row. `values` is the lower triangle of the point before
  /// it is clamped to the box, and its upper triangle is 0. An *idle* row has no multiplier.
  void sweep(FloatMatrix& values, bool skips_idle);
  /// Sets `moved` to what the multipliers add to the values, and returns b'y.
  double add_up(FloatMatrix& moved) const;

  [[nodiscard]] const SetRows& held() const { return held_; }
  [[nodiscard]] std::size_t entries() const { return 4 * quads_.size(); }

 private:
  /// Four entries of a row. Each has the mobility of its pair times its coefficient. The last of a
  /// row are filled up with a cell that is always 0.
  struct Quad {
    std::array<std::uint32_t, 4> cells;
    std::array<float, 4> moves;
  };
  struct Layout {
    std::uint32_t quads;
    float limit;
    float step;
  };

  const ClassCosts& costs_;
  const FloatMatrix& mobility_;
  SetRows held_;  // By size and then by hash, so that the lengths of the loops are easy to predict.
  std::vector<Layout> layouts_;
  std::vector<Quad> quads_;
};

}  // namespace trifix
