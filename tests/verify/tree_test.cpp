// Alterations of a tree's certificate, each of which `verify` must refute.
#include <doctest/doctest.h>

#include "core/tree/leaf_proof.hpp"
#include "core/verify/leaf.hpp"
#include "tests/support/saved_run.hpp"
#include "tests/support/small_instances.hpp"

namespace trifix::test {
namespace {

struct ProvenByTree {
  ProvenByTree() {
    Random random(3);
    problem = Clustering{hard_graph(44, 1, random)};
    run = run_and_save(problem, options);
  }

  [[nodiscard]] std::string failures(
      const std::function<void(Words&, Words&, Words&)>& alter) const {
    SavedRun altered = run;
    auto& arrays = altered.state.integer_arrays;
    alter(arrays.at("tree/0/pairs"), arrays.at("tree/0/proof_sizes"), arrays.at("tree/0/proofs"));
    return failed_checks(problem, options, altered);
  }

  Options options{.effort = 0.02, .exact = true};
  Problem problem;
  SavedRun run;
};

TEST_CASE("an altered tree is refuted") {
  const ProvenByTree proven;
  REQUIRE(proven.run.result.summary.proven_optimal);
  REQUIRE(proven.run.state.integers("tree/0/proof_sizes").size() >= 3);
  CHECK(proven.failures([](Words&, Words&, Words&) {}) == "");
  const auto refutes = [&](const char* check, const auto& alter) {
    const std::string failed = proven.failures(alter);
    CHECK_MESSAGE(failed.find(check) != std::string::npos, failed);
    CHECK_MESSAGE(failed.find("proven_optimal") != std::string::npos, failed);
  };

  INFO("the last leaf is dropped");
  refutes("tree", [](Words& pairs, Words& sizes, Words& proofs) {
    pairs.resize(pairs.size() - 2);
    proofs.resize(proofs.size() - sizes.back());
    sizes.pop_back();
  });
  INFO("the first leaf is dropped with its branching, so that its sibling stands for both");
  refutes("objective_bound", [](Words& pairs, Words& sizes, Words& proofs) {
    auto leaf = pairs.begin();
    while (leaf[0] != leaf[1]) leaf += 2;
    pairs.erase(leaf - 2, leaf + 2);
    proofs.erase(proofs.begin(), proofs.begin() + sizes.front());
    sizes.erase(sizes.begin());
  });
  INFO("the proofs of the leaves are moved on by one, which swaps branches");
  refutes("objective_bound", [](Words&, Words& sizes, Words& proofs) {
    std::rotate(proofs.begin(), proofs.begin() + sizes.front(), proofs.end());
    std::rotate(sizes.begin(), sizes.begin() + 1, sizes.end());
  });
  INFO("the root branches on another pair");
  refutes("objective_bound", [](Words& pairs, Words&, Words&) {
    do pairs[0] = (pairs[0] + 1) % 44;
    while (pairs[0] == pairs[1]);
  });
  refutes("tree", [](Words& pairs, Words&, Words&) { pairs[0] = 44; });
  refutes("tree", [](Words&, Words& sizes, Words& proofs) {
    proofs.pop_back();
    --sizes.back();
  });
}

// The cut of a triangle of unit weights is 2. The matrix J/2 proves at most 9/4.
TEST_CASE("a matrix proves what its factor does, and no factor stands for an indefinite one") {
  verification::PairCosts triangle{{{{1, -1}, {2, -1}}, {{2, -1}}, {}}, 0, {1, 1, 1}};
  const auto bound_of = [&](const std::vector<std::int32_t>& entries, int exponent) {
    const Words proof = encode({.factor = {{0, 1, 2}, exponent, entries}});
    return static_cast<double>(
        -verification::bound_of_leaf(triangle, true, {}, proof).value().high);
  };
  CHECK(bound_of({46341, 46341, 0, 46341, 0, 0}, -16) == doctest::Approx(2.25).epsilon(1e-4));
  // With a zero diagonal that matrix would prove 3/2, which is false. Whatever entries a forger
  // tries in its place, their product has the diagonal that they need.
  Random random(1);
  for (int trial = 0; trial < 20000; ++trial) {
    std::vector<std::int32_t> entries(6);
    for (std::int32_t& entry : entries) entry = static_cast<std::int32_t>(random.below(17)) - 8;
    REQUIRE(bound_of(entries, -3) >= 2.25 - 1e-12);
  }
  // A node that is named twice would put an entry off the diagonal onto it.
  const Words repeated = encode({.factor = {{0, 1, 1}, 0, {1, 1, 0, -1, 0, 0}}});
  CHECK_FALSE(verification::bound_of_leaf(triangle, true, {}, repeated).has_value());
}

TEST_CASE("no damaged byte of a proof passes the optimum, or upsets the reader") {
  const ProvenByTree proven;
  const auto costs = verification::clustering_costs(std::get<Clustering>(proven.problem));
  Words proof = proven.run.state.integers("tree/0/proofs");
  proof.resize(proven.run.state.integers("tree/0/proof_sizes").front());
  Random random(2);
  int read = 0;
  for (int trial = 0; trial < 300; ++trial) {
    Words damaged = proof;
    damaged[random.below(damaged.size())] ^= 1U << random.below(32);
    const auto bound = verification::bound_of_leaf(costs, false, {}, damaged);
    if (!bound) continue;
    ++read;
    CHECK(bound->low <= proven.run.result.summary.objective.value());
  }
  CHECK(read > 30);
  CHECK(read < 300);
}

}  // namespace
}  // namespace trifix::test
