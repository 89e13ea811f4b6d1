// The two triangle checks find the worst violation, wherever it is.
#include "core/verify/metric.hpp"

#include <doctest/doctest.h>

#include "tests/support/metrics.hpp"

namespace trifix::test {
namespace {

using verification::check_all_triplets;
using verification::triangle_violation;

TEST_CASE("the dense check equals a plain triple loop") {
  Random random(1);
  for (Node nodes = 0; nodes < 40; ++nodes) {
    std::vector<double> values(pair_count(nodes));
    for (double& value : values) value = random.between(0.3, 0.9);
    const Distances x =
        make_metric(nodes, [&](Node u, Node v) { return values[pair_index(nodes, u, v)]; });
    double triangle = 0;
    double perimeter = 0;
    for (const auto& [a, b] : all_pairs(nodes)) {
      for (Node c = 0; c < nodes; ++c) {
        triangle = std::max(triangle, x(a, b) - x(a, c) - x(b, c));
        perimeter = std::max(perimeter, x(a, b) + x(a, c) + x(b, c) - 2);
      }
    }
    CHECK(check_all_triplets(x).triangle == doctest::Approx(triangle).epsilon(1e-14));
    CHECK(check_all_triplets(x).perimeter == doctest::Approx(perimeter).epsilon(1e-14));
  }
}

TEST_CASE("the sparse check agrees with the dense one after any one distance changes") {
  constexpr Node kNodes = 400;
  Random random(2);
  const Distances line =
      make_metric(kNodes, [](Node u, Node v) { return std::min(1.0, 0.22 * (v - u)); });
  CHECK(triangle_violation(line) <= 1e-15);
  for (int trial = 0; trial < 12; ++trial) {
    Distances x = line;
    x.values[random.below(x.values.size())] = trial / 11.0;
    CHECK(triangle_violation(x) > 0);
    CHECK(triangle_violation(x) == doctest::Approx(check_all_triplets(x).triangle).epsilon(1e-14));
  }
}

TEST_CASE("a violation whose long side is not listed is found among 100,000 nodes") {
  Distances x = uniform_metric(100'000);
  x.columns = {1, 99'999};
  x.values = {0.25, 0.5};
  std::fill(x.row_start.begin() + 1, x.row_start.end(), 2);
  CHECK(triangle_violation(x) == 0.25);
}

}  // namespace
}  // namespace trifix::test
