// Every problem and both methods against the true optima of small random instances. One family runs
// alone with, for example, --subcase=max-cut.
#include <doctest/doctest.h>

#include <array>

#include "tests/problems/truth.hpp"
#include "tests/support/random_problems.hpp"
#include "tests/support/saved_run.hpp"

namespace trifix::test {
namespace {

constexpr std::uint64_t kPassLimit = 20000;
constexpr double kTightGap = 1e-6;

struct Instance {
  Problem problem;
  Truth truth;
};

bool is_general(const Instance& instance) {
  return std::holds_alternative<GeneralProblem>(instance.problem);
}

void check_triangles(const Distances& x) {
  double longest = 0;
  double worst = 0;
  for (const auto& [a, b] : all_pairs(x.nodes)) {
    longest = std::max(longest, x(a, b));
    for (Node c = 0; c < x.nodes; ++c) worst = std::max(worst, x(a, b) - x(a, c) - x(b, c));
  }
  CHECK(worst <= 1e-12 * longest);
}

/// What holds however the run stopped.
void check_stop(const Instance& instance, const Options& options, const SavedRun& run) {
  const Truth& truth = instance.truth;
  const Summary& summary = run.result.summary;
  if (!truth.relaxed) {
    CHECK(summary.status != Status::converged);
    return;
  }
  const auto [low, high] = *truth.relaxed;
  const bool feasible = !is_general(instance) || summary.status == Status::converged;
  if (truth.maximised) {
    CHECK(summary.bound >= low - truth.noise);
    CHECK(summary.relaxation <= high + truth.noise);
  } else {
    CHECK(summary.bound <= high + truth.noise);
    if (feasible) CHECK(summary.relaxation >= low - truth.noise);
  }
  check_triangles(run.result.distances);
  if (!is_general(instance)) CHECK(failed_checks(instance.problem, options, run) == "");
  if (!truth.best) return;
  const double loss = (truth.maximised ? -1 : 1) * (summary.objective.value() - *truth.best);
  CHECK(loss >= -truth.noise);
  if (summary.proven_optimal) CHECK(loss <= 1e-9 * std::abs(*truth.best) + truth.noise + 1e-15);
}

void check_convergence(const Instance& instance, Options options) {
  // A cyclic pass is one sweep, where an active one is up to hundreds.
  options.max_passes = options.method == Method::cyclic ? 10 * kPassLimit : kPassLimit;
  const SavedRun run = run_and_save(instance.problem, options);
  const Summary& summary = run.result.summary;
  INFO("bound ", summary.bound, ", relaxation ", summary.relaxation, ", gap ", summary.gap);
  CHECK(summary.status == (instance.truth.relaxed ? Status::converged : Status::infeasible));
  check_stop(instance, options, run);
  if (summary.status != Status::converged) return;
  if (!options.regularized) CHECK(summary.gap <= options.gap);
  for (const Progress& pass : run.result.history) {
    if (!instance.truth.relaxed) break;
    const auto [low, high] = *instance.truth.relaxed;
    REQUIRE((instance.truth.maximised ? low - pass.bound : pass.bound - high) <=
            instance.truth.noise);
  }
}

void check_instance(const Instance& instance, bool regularize) {
  for (const Method method : {Method::active, Method::cyclic}) {
    INFO("method ", std::string(method == Method::active ? "active" : "cyclic"));
    Options options{.method = method, .gap = kTightGap, .threads = 1};
    // A broken row, times its multiplier, takes the relaxation below the optimum.
    if (is_general(instance)) options.violation = 1e-11;
    check_convergence(instance, options);
    for (const std::uint64_t passes : {0, 1, 2, 5}) {
      CAPTURE(passes);
      options.max_passes = passes;
      check_stop(instance, options, run_and_save(instance.problem, options));
    }
    if (!regularize) continue;
    INFO("regularized");
    options.regularized = true;
    options.gamma = 2;
    check_stop(instance, options, run_and_save(instance.problem, options));
    options.gap = 1e-4;
    check_convergence(instance, options);
  }
}

/// Sizes and weight laws turn over at different rates, so that 35 trials pair each with each.
void check_families(const std::vector<ProblemFamily>& families, Node first_trial, Node end_trial) {
  constexpr std::array<WeightLaw, 5> kLaws{{{1, 0}, {1, 1}, {1e-6, 1}, {1e6, 1}, {1, 6}}};
  constexpr std::array<Node, 7> kSizes{3, 4, 5, 6, 7, 7, 8};
  for (const ProblemFamily& family : families) {
    DOCTEST_SUBCASE(family.name.c_str()) {
      for (Node trial = first_trial; trial < end_trial; ++trial) {
        const Node nodes =
            trial < 6 ? std::max(trial / 2, family.least_nodes) : kSizes.at(trial % kSizes.size());
        CAPTURE(trial);
        CAPTURE(nodes);
        Random random(trial);
        const Problem problem = family.make(nodes, kLaws.at(trial % kLaws.size()), random);
        check_instance({problem, find_truth(problem)}, trial % kLaws.size() < 2);
      }
    }
  }
}

TEST_CASE("the bound and the relaxation enclose the optimum of every named problem") {
  check_families(named_families(), 0, 41);
}

TEST_CASE("a general problem is solved, or proven infeasible") {
  check_families(general_families(), 0, 76);
}

TEST_CASE("many more random instances" * doctest::test_suite("slow") * doctest::skip()) {
  check_families(named_families(), 41, 400);
  check_families(general_families(), 76, 400);
}

}  // namespace
}  // namespace trifix::test
