#include "core/semidefinite/dense_proof.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace trifix {
namespace {

// With at most `kMostDenseClasses` terms, no sum of products of such entries passes 2^53.
constexpr int kMostFactorBits = 20;
// No sum of such multipliers does either.
constexpr int kMostDualBits = 24;

// The least cost of all pairs, once `pulls` times z is added to each, less `constant`.
double least_cost(const ClassCosts& costs, std::span<const double> pulls, long double constant) {
  // This covers the rounding of a weight's formula, and of the two operations on each end.
  constexpr double kOwnErrors = 8;
  long double sum = costs.paid - constant;
  long double size = costs.paid + constant;
  std::size_t pair = 0;
  for (std::size_t row = 0; row < costs.size(); ++row) {
    for (std::size_t column = 0; column < row; ++column, ++pair) {
      const double kept = 1 - (costs.sizes[row] * costs.sizes[column] + kOwnErrors) * kRoundoff;
      const double pull = pulls.empty() ? 0 : pulls[pair];
      const double least = std::min(kept * costs.pairs[pair].together + pull,
                                    kept * costs.pairs[pair].apart + costs.lowest() * pull);
      sum += least;
      size += std::abs(least) + std::abs(pull);
    }
  }
  const auto terms = static_cast<long double>(pair_count(static_cast<Node>(costs.places.size())));
  const long double error =
      (kOwnErrors * kRoundoff + 2 * terms * std::numeric_limits<long double>::epsilon()) * size;
  return std::isinf(costs.paid) ? kInfinity : static_cast<double>(sum - error);
}

// The exponent of a power of two that is at most `wanted`, unless `largest` would then be more than
// 2^bits times as large.
int exponent_of_quantum(double wanted, double largest, int bits) {
  return std::ilogb(std::max({wanted, std::ldexp(largest, 1 - bits), 1e-30}));
}

}  // namespace

DenseProof trivial_proof(const ClassCosts& costs) {
  return {least_cost(costs, {}, 0)};
}

DenseProof dense_proof(const ClassCosts& costs, const SetRows& rows, const FloatMatrix& factor,
                       double unit, double loss) {
  const std::size_t size = costs.size();
  const double width = 1 - costs.lowest();
  // Noise on a pair whose reduced cost is 0 costs this share of its size, on average.
  constexpr double kCostOfNoise = 0.4;
  const double noise =
      loss / unit / (kCostOfNoise * width * static_cast<double>(costs.pairs.size() + 1));
  std::vector<double> pulls(costs.pairs.size());
  long double constant = 0;

  LeafProof proof;
  float largest_dual = 0;
  double entries = 1;
  for (const SetRows::Row& row : rows.rows) {
    largest_dual = std::max(largest_dual, row.value);
    entries += row.value > 0 ? row.size * row.size / 2 : 0;
  }
  const double rows_per_pair = entries / static_cast<double>(costs.pairs.size() + 1);
  const double dual_quantum = std::ldexp(
      1, exponent_of_quantum(2 * noise / std::sqrt(rows_per_pair), largest_dual, kMostDualBits));
  for (const SetRows::Row& row : rows.rows) {
    const double dual = unit * dual_quantum * std::floor(row.value / dual_quantum + 0.5);
    if (!(dual > 0)) continue;
    const std::span<const SetMember> members = rows.members_of(row);
    for_pairs_of_row(members, [&](std::size_t later, std::size_t earlier, float sign) {
      pulls[below_diagonal(later, earlier)] += sign * dual;
    });
    constant += dual * limit_of_row(members, costs.polytope);
    for (const SetMember member : members) {
      proof.partitions.nodes.push_back(costs.first_nodes[member / 2]);
      proof.partitions.flags.push_back(member % 2);
    }
    proof.partitions.sizes.push_back(row.size);
    proof.partitions.duals.push_back(width * dual);  // A proof has its rows in terms of distances.
  }

  double trace = 0;
  float largest_entry = 0;
  for (std::size_t row = 0; row < size; ++row) {
    for (const float entry : std::span(factor[row], row + 1)) {
      trace += double{entry} * entry;
      largest_entry = std::max(largest_entry, std::abs(entry));
    }
  }
  const double row_length = std::sqrt(trace / static_cast<double>(size)) + 1e-30;
  const int exponent = exponent_of_quantum(2 * noise / row_length, largest_entry, kMostFactorBits);
  const double per_quantum = std::ldexp(1, -exponent);
  proof.factor = {costs.first_nodes, exponent + std::ilogb(unit) / 2, {}};
  for (std::size_t row = 0; row < size; ++row) {
    for (const float entry : std::span(factor[row], row + 1)) {
      const double multiple = entry * per_quantum;
      proof.factor.entries.push_back(
          static_cast<std::int32_t>(multiple + std::copysign(0.5, multiple)));
    }
  }

  const std::vector<double> whole(proof.factor.entries.begin(), proof.factor.entries.end());
  const double scale = std::ldexp(1, 2 * proof.factor.exponent);
  const auto product = [&](std::size_t row, std::size_t column) {
    const double* const first = &whole[below_diagonal(row + 1, 0)];
    const double* const second = &whole[below_diagonal(column + 1, 0)];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t inner = 0; inner <= column; ++inner) sum += first[inner] * second[inner];
    return scale * sum;
  };
  parallel::for_indices(size, 2'000'000 / (size * size) + 1, [&](std::size_t row) {
    for (std::size_t column = 0; column < row; ++column)
      pulls[below_diagonal(row, column)] -= product(row, column);
  });
  for (std::size_t row = 0; row < size; ++row) constant += product(row, row) / 2;
  return {least_cost(costs, pulls, constant), encode(proof)};
}

}  // namespace trifix
