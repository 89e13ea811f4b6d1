// The kernels of the dense relaxation, against plain loops and matrices whose spectrum is known.
#include <doctest/doctest.h>

#include <cmath>

#include "core/semidefinite/dense_separation.hpp"
#include "core/semidefinite/positive_part.hpp"
#include "core/semidefinite/product.hpp"
#include "tests/support/small_instances.hpp"
#include "tests/support/vector_targets.hpp"

namespace trifix::test {
namespace {

FloatMatrix random_floats(std::size_t rows, std::size_t columns, double least, Random& random) {
  FloatMatrix matrix(rows, columns);
  for (std::size_t row = 0; row < rows; ++row)
    std::generate_n(matrix[row], columns,
                    [&] { return static_cast<float>(random.between(least, 1)); });
  return matrix;
}

TEST_CASE("a product has the bits of the plain loop, with every vector target") {
  Random random(1);
  const FloatMatrix left = random_floats(21, 37, -1, random);
  const FloatMatrix right = random_floats(37, 50, -1, random);
  FloatMatrix transposed;
  transpose(left, transposed);
  for_each_vector_target([&] {
    FloatMatrix product;
    FloatMatrix again;
    multiply(left, right, 37, product);
    multiply(transposed, right, 37, again, {.transposes_left = true});
    int faults = 0;
    for (std::size_t row = 0; row < 21; ++row) {
      for (std::size_t column = 0; column < 50; ++column) {
        float sum = 0;
        for (std::size_t inner = 0; inner < 37; ++inner)
          sum += left[row][inner] * right[inner][column];
        faults += product[row][column] == sum && again[row][column] == sum ? 0 : 1;
      }
    }
    CHECK(faults == 0);
  });
}

// The cosine transform is orthogonal, so this matrix has just the given eigenvalues.
FloatMatrix with_spectrum(const std::vector<double>& values) {
  const std::size_t size = values.size();
  const auto n = static_cast<double>(size);
  FloatMatrix matrix(size, size);
  std::vector<double> vector(size);
  for (std::size_t rank = 0; rank < size; ++rank) {
    for (std::size_t row = 0; row < size; ++row) {
      vector[row] = std::sqrt(2 / n) * std::cos(std::acos(-1) * (static_cast<double>(row) + 0.5) *
                                                (static_cast<double>(rank) + 0.5) / n);
      for (std::size_t column = 0; column <= row; ++column)
        matrix[row][column] += static_cast<float>(values[rank] * vector[row] * vector[column]);
    }
  }
  matrix.mirror();
  return matrix;
}

float largest_difference(const FloatMatrix& first, const FloatMatrix& second) {
  float largest = 0;
  for (std::size_t row = 0; row < first.rows(); ++row) {
    for (std::size_t column = 0; column <= row; ++column)
      largest = std::max(largest, std::abs(first[row][column] - second[row][column]));
  }
  return largest;
}

TEST_CASE("the positive part is found with a whole basis, and with a small one that grows") {
  for (const std::size_t size : {40, 150}) {
    CAPTURE(size);
    Random random(size);
    std::vector<double> values(size);
    std::vector<double> positive(size);
    for (std::size_t rank = 0; rank < size; ++rank) {
      values[rank] = rank < 20 ? random.between(0.5, 10) : random.between(-5, -0.5);
      positive[rank] = std::max(values[rank], 0.0);
    }
    const FloatMatrix matrix = with_spectrum(values);
    PositivePart cone(FloatMatrix(4, size), random);
    FloatMatrix part;
    for (int step = 0; step < 60; ++step) cone.project(matrix, false, part);
    CHECK(cone.is_whole() == (size == 40));
    CHECK(cone.rank() == 20);
    CHECK(largest_difference(part, with_spectrum(positive)) < 1e-3);
  }
}

TEST_CASE("between decompositions, the error is of second order in the change") {
  Random random(2);
  std::vector<double> values(30);
  for (double& value : values) value = random.between(1, 3) * (random.below(2) == 0 ? 1 : -1);
  FloatMatrix matrix = with_spectrum(values);
  PositivePart cone(FloatMatrix(4, 30), random);
  FloatMatrix before;
  cone.project(matrix, true, before);
  for (const auto& [u, v] : all_pairs(30))
    matrix[v][u] += static_cast<float>(random.between(-0.01, 0.01));
  matrix.mirror();
  FloatMatrix guessed;
  FloatMatrix exact;
  cone.project(matrix, false, guessed);
  cone.project(matrix, true, exact);
  CHECK(largest_difference(guessed, exact) < 0.05 * largest_difference(before, exact));
}

float left_side_of(std::span<const SetMember> row, const auto& entry_of) {
  float sum = 0;
  for_pairs_of_row(row, [&](std::size_t later, std::size_t earlier, float sign) {
    sum += sign * entry_of(later, earlier);
  });
  return sum;
}

TEST_CASE("every dense row that is found is violated, and holds for all labels") {
  for (const Polytope polytope : {Polytope::partitions, Polytope::cuts}) {
    const bool is_cut = polytope == Polytope::cuts;
    Random random(3);
    const FloatMatrix point = random_floats(20, 20, is_cut ? -1 : 0, random);
    const SetRows first = separate_dense(point, {polytope, {}, 30, 7, random}).candidates;
    const SetRows found = separate_dense(point, {polytope, first, 30, 7, random}).candidates;
    CHECK(std::ranges::max(found.rows, {}, &SetRows::Row::size).size >= 5);
    for (const SetRows::Row& row : found.rows) {
      const std::span<const SetMember> members = found.members_of(row);
      const float limit = limit_of_row(members, polytope);
      CHECK(left_side_of(members, [&](auto u, auto v) { return point[u][v]; }) > limit);
      std::vector<SetMember> renumbered;
      for (const SetMember member : members)
        renumbered.push_back(2 * renumbered.size() + member % 2);
      const float apart = is_cut ? -1 : 0;
      CHECK(-least_over_partitions(row.size, is_cut ? 2 : row.size, [&](const Labels& labels) {
        return -left_side_of(renumbered,
                             [&](auto u, auto v) { return labels[u] == labels[v] ? 1 : apart; });
      }) == limit);
    }
  }
}

}  // namespace
}  // namespace trifix::test
