#include "core/semidefinite/dense_rows.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/data/hash.hpp"

namespace trifix {
namespace {

// A step counts the pairs that the box holds still as if they moved, so it is too short.
constexpr float kRowOverrelaxation = 1.1F;

// The second cell of the first row lies above the diagonal.
constexpr std::uint32_t kZeroCell = 1;

std::uint64_t key_of_row(const SetRows::Row& row) {
  return std::uint64_t{row.size} << 32 | row.hash;
}

// An open-addressed set of rows. Two rows with one key count as one, which only loses a cut.
class RowSet {
 public:
  explicit RowSet(std::size_t most) : keys_(std::bit_ceil(2 * most + 2)) {}

  bool insert(const SetRows::Row& row) {
    const std::size_t mask = keys_.size() - 1;
    std::size_t slot = row.hash & mask;
    while (keys_[slot] != 0 && keys_[slot] != key_of_row(row)) slot = (slot + 1) & mask;
    return std::exchange(keys_[slot], key_of_row(row)) == 0;
  }

 private:
  std::vector<std::uint64_t> keys_;
};

void copy_row(const SetRows& from, const SetRows::Row& row, float value, SetRows& to) {
  to.rows.push_back({static_cast<std::uint32_t>(to.members.size()), row.size, value, row.hash});
  const std::span<const SetMember> members = from.members_of(row);
  to.members.insert(to.members.end(), members.begin(), members.end());
}

}  // namespace

void SetRows::add(std::span<const SetMember> row, float value) {
  const std::size_t first = members.size();
  members.insert(members.end(), row.begin(), row.end());
  const std::span<SetMember> own = std::span(members).subspan(first);
  std::ranges::sort(own);
  const SetMember flip = own.front() % 2;
  std::uint64_t hash = 0;
  for (SetMember& member : own) hash = scramble64(hash, member ^= flip, 1);
  rows.push_back({static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(own.size()), value,
                  static_cast<std::uint32_t>(hash >> 32)});
}

float limit_of_row(std::span<const SetMember> members, Polytope polytope) {
  std::size_t in_s = 0;
  for (const SetMember member : members) in_s += member % 2;
  const std::size_t limit =
      polytope == Polytope::cuts ? members.size() / 2 : std::min(in_s, members.size() - in_s);
  return static_cast<float>(limit);
}

void DenseRows::set(const SetRows& rows) {
  std::vector<std::uint64_t> order;  // The size, the hash and the place of each row.
  std::size_t most = 0;
  for (const SetRows::Row& row : rows.rows) {
    order.push_back(std::uint64_t{row.size} << 56 | std::uint64_t{row.hash} << 24 | order.size());
    most += row.size * (row.size - 1) / 8 + 2;
  }
  std::ranges::sort(order);
  held_.rows.clear();
  held_.members.clear();
  layouts_.clear();
  quads_.resize(most);
  Quad* next = quads_.data();
  const auto stride = static_cast<std::uint32_t>(mobility_.stride());
  const float* const mobility = mobility_[0];
  for (const std::uint64_t key : order) {
    const SetRows::Row& row = rows.rows[key % (1U << 24)];
    if (!held_.rows.empty() && key_of_row(held_.rows.back()) == key_of_row(row)) {
      held_.rows.back().value += row.value;
      continue;
    }
    std::uint32_t count = 0;
    const auto put = [&](std::uint32_t cell, float move) {
      next[count / 4].cells[count % 4] = cell;
      next[count / 4].moves[count % 4] = move;
    };
    float total = 0;
    for_pairs_of_row(rows.members_of(row),
                     [&](std::uint32_t later, std::uint32_t earlier, float sign) {
                       const std::uint32_t cell = later * stride + earlier;
                       put(cell, sign * mobility[cell]);
                       count += mobility[cell] > 0 ? 1 : 0;
                       total += mobility[cell];
                     });
    if (count == 0) continue;
    for (; count % 4 != 0; ++count) put(kZeroCell, 0);
    next += count / 4;
    copy_row(rows, row, row.value, held_);
    layouts_.push_back({count / 4, limit_of_row(rows.members_of(row), costs_.polytope),
                        kRowOverrelaxation / total});
  }
  quads_.resize(static_cast<std::size_t>(next - quads_.data()));
}

void DenseRows::renew(const SetRows& candidates, std::size_t most_triangles) {
  SetRows rows;
  RowSet known(held_.rows.size() + candidates.rows.size());
  for (const SetRows::Row& row : held_.rows) {
    if (row.value > 0 && known.insert(row)) copy_row(held_, row, row.value, rows);
  }
  std::vector<std::uint64_t> triangles;  // The bits of positive numbers sort as the numbers do.
  for (std::size_t place = 0; place < candidates.rows.size(); ++place) {
    const SetRows::Row& row = candidates.rows[place];
    if (!known.insert(row)) continue;
    if (row.size > 3) {
      copy_row(candidates, row, 0, rows);
    } else {
      triangles.push_back(std::uint64_t{~std::bit_cast<std::uint32_t>(row.value)} << 32 | place);
    }
  }
  const std::size_t room = std::min(most_triangles, triangles.size());
  std::nth_element(triangles.begin(), triangles.begin() + static_cast<std::ptrdiff_t>(room),
                   triangles.end());
  for (const std::uint64_t key : std::span(triangles).first(room))
    copy_row(candidates, candidates.rows[key & UINT32_MAX], 0, rows);
  set(rows);
}

void DenseRows::sweep(FloatMatrix& values, bool skips_idle) {
  // Every processor has vectors of four, so the order of the sums is the same on all.
  using Floats = float __attribute__((vector_size(16)));
  using Bits = std::uint32_t __attribute__((vector_size(16)));
  float* const cells = values[0];
  const Floats lowest = Floats{} + costs_.lowest();
  const Floats one = Floats{} + 1;
  const Quad* next = quads_.data();
  for (std::size_t row = 0; row < layouts_.size(); ++row) {
    const Layout& layout = layouts_[row];
    const std::span<const Quad> own(std::exchange(next, next + layout.quads), layout.quads);
    float& dual = held_.rows[row].value;
    if (skips_idle && dual == 0) continue;
    Floats sums{};
    for (const auto& [at, moves] : own) {
      Floats z{cells[at[0]], cells[at[1]], cells[at[2]], cells[at[3]]};
      z = z > lowest ? z : lowest;
      z = z < one ? z : one;
      sums += std::bit_cast<Floats>(std::bit_cast<Bits>(z) ^
                                    (std::bit_cast<Bits>(moves) & 0x80000000U));
    }
    const float excess = (sums[0] + sums[2]) + (sums[1] + sums[3]) - layout.limit;
    const float change = std::max(excess * layout.step, -dual);
    if (change == 0) continue;
    dual += change;
    for (const auto& [at, moves] : own) {
      const Floats z = Floats{cells[at[0]], cells[at[1]], cells[at[2]], cells[at[3]]} -
                       change * std::bit_cast<Floats>(moves);
      for (std::size_t lane = 0; lane < at.size(); ++lane) cells[at[lane]] = z[lane];
    }
  }
}

double DenseRows::add_up(FloatMatrix& moved) const {
  moved.reset(costs_.size(), costs_.size());
  float* const cells = moved[0];
  double constant = 0;
  const Quad* next = quads_.data();
  for (std::size_t row = 0; row < layouts_.size(); ++row) {
    const Layout& layout = layouts_[row];
    const std::span<const Quad> own(std::exchange(next, next + layout.quads), layout.quads);
    const float dual = held_.rows[row].value;
    if (dual == 0) continue;
    for (const auto& [at, moves] : own) {
      for (std::size_t lane = 0; lane < at.size(); ++lane) cells[at[lane]] -= dual * moves[lane];
    }
    constant += double{dual} * layout.limit;
  }
  return constant;
}

}  // namespace trifix
