// Instances whose answer can be worked out by hand, with both methods.
#include <doctest/doctest.h>

#include <cmath>

#include "trifix/trifix.hpp"

namespace trifix {
namespace {

template <typename Inspect>
void with_both_methods(const Problem& problem, Status status, const Inspect& inspect) {
  for (const Method method : {Method::active, Method::cyclic}) {
    CAPTURE(method);
    const Result result =
        solve(problem, {.method = method, .gap = 1e-6, .max_passes = 20000, .threads = 1});
    CHECK(result.summary.status == status);
    inspect(result);
  }
}

void check_optimum(const Problem& problem, double optimum) {
  with_both_methods(problem, Status::converged, [&](const Result& result) {
    CHECK(std::abs(result.summary.bound - optimum) <= 2e-6 * std::abs(optimum));
    CHECK(std::abs(result.summary.relaxation - optimum) <= 2e-6 * std::abs(optimum));
  });
}

void check_infeasible(const GeneralProblem& problem) {
  with_both_methods(problem, Status::infeasible,
                    [](const Result& result) { CHECK(result.summary.bound == HUGE_VAL); });
}

TEST_CASE("disjoint cliques and an isolated node are proven optimal at cost 0") {
  const Graph cliques{6, {{0, 1, 2}, {0, 2, 1}, {1, 2, 1}, {3, 4, 1}}};
  for (const Problem& problem :
       {Problem(Clustering{cliques}), Problem(Clustering{cliques, Weights::unit}),
        Problem(ClusterDeletion{cliques})}) {
    with_both_methods(problem, Status::converged, [](const Result& result) {
      CHECK(result.summary.relaxation == 0);
      CHECK(result.summary.gap == 0);
      CHECK(result.summary.passes < 50);
      CHECK(result.summary.proven_optimal);
      CHECK(result.labels == Labels{0, 0, 0, 1, 1, 2});
    });
  }
  check_optimum(SparsestCut{cliques}, 0);
}

TEST_CASE("a pair with weights of both signs costs the smaller") {
  check_optimum(Clustering{{2, {{0, 1, 3}, {1, 0, -2}}}}, 2);
}

TEST_CASE("a long cycle with one repulsive pair costs its lightest pair") {
  Graph cycle{30, {{0, 29, -5}}};
  for (Node u = 1; u < 30; ++u) cycle.edges.push_back({u - 1, u, u == 11 ? 2.0 : 3.0});
  check_optimum(Clustering{cycle}, 2);
}

TEST_CASE("an odd cycle cannot be cut in full") {
  check_optimum(MaxCut{{5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}}}, 4);
}

TEST_CASE("the excess of one triangle is shared out as the norm demands") {
  for (const double norm : {1.0, 1.5, 2.0, 3.0, 10.0, HUGE_VAL}) {
    CAPTURE(norm);
    check_optimum(Nearness{3, {1, 2, 6}, {}, norm}, std::pow(3, 1 / norm));
    check_optimum(Nearness{3, {1, 2, 3}, {}, norm}, 0);
    check_optimum(Nearness{3, {1, NAN, 6}, {}, norm}, 0);
  }
}

TEST_CASE("a high norm copes with errors far below the distances") {
  for (const double norm : {6.0, 30.0, 100.0}) {
    CAPTURE(norm);
    check_optimum(Nearness{3, {1000, 2000, 3000.75}, {}, norm}, std::pow(3, 1 / norm) / 4);
  }
}

TEST_CASE("a general problem is infeasible through a triangle, a row or its bounds") {
  const std::vector<double> costs{1, 1, 1};
  check_infeasible({.nodes = 3, .costs = costs, .lower = {0, 0, 3}, .upper = {1, 1, 4}});
  check_infeasible({.nodes = 3, .costs = costs, .lower = {2, 0, 0}, .upper = {1, 1, 1}});
  const LinearRow breaks_triangle{{{0, 1, 1}, {0, 2, -1}, {1, 2, -1}}, 0.5};
  check_infeasible({.nodes = 3, .costs = costs, .upper = {9, 9, 9}, .rows = {breaks_triangle}});
  check_infeasible({.nodes = 3, .costs = costs, .quadratic = costs, .rows = {breaks_triangle}});
}

}  // namespace
}  // namespace trifix
